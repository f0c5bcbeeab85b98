"""A page as a IIIF Canvas."""

from rdf_examples import Literal, Message, plural

from ..model.kinds import PcdmKind
from ..vocabulary import EBUCORE, HAS_SERVICE, USE
from .description import described, presentation
from .image_service import url_on_server
from .language_maps import label_map
from .media import EXTENTS, Json, Media, is_for_browsers

_WEBVTT = "text/vtt"
_CAPTIONS = (_WEBVTT, "application/x-subrip", "text/srt", "application/ttml+xml")


def shown_files(media: Media, files: list[str]) -> list[str]:
    """Return the page's Files that have the first matching use class, or else those with no use, as in plain PCDM."""
    fitting = [file for file in files if media.type_of(file) in EXTENTS]
    by_use = ([file for file in fitting if media.repository.is_a(file, use)] for use in media.choices.uses)
    plain = [file for file in fitting if not any(kind.startswith(USE) for kind in media.repository.types(file))]
    return sorted(next(filter(None, by_use), plain), key=lambda file: not media.browsers_show(file))


def same_on_server(media: Media, server: str) -> set[str]:
    """Return the images of different pages, in any Work, that would get one address on an image server."""
    repository, by_url = media.repository, dict[str, dict[str, str]]()
    for page in (iri for kind in (PcdmKind.FILESET, PcdmKind.WORK) for iri in repository.of_kind(kind)):
        for file in shown_files(media, repository.files(page)):
            if media.type_of(file) == "Image" and not media.graph.objects(file, HAS_SERVICE):
                by_url.setdefault(url_on_server(server, media.address(file)), {})[file] = page
    clashes = (
        pages for pages in by_url.values() if len({*pages.values()}) > 1 and len({*map(media.address, pages)}) > 1
    )
    return {file for pages in clashes for file in pages}


def thumbnails(media: Media, files: list[str]) -> list[Json]:
    small = (file for file in files if media.repository.has_use(file, "ThumbnailImage"))
    return [media.thumbnail(file) for file in small if media.may_offer(file)]


def as_thumbnail(media: Media, files: list[str]) -> list[Json]:
    """Return a thumbnail for a FileSet that is not a Canvas. An unusable File is skipped: thumbnails are optional."""
    small = [file for file in files if media.repository.has_use(file, "ThumbnailImage")]
    for file in filter(media.may_offer, small + shown_files(media, files)):
        if media.type_of(file) == "Image":
            trial = Media(media.repository, media.choices, media.severity)
            image = trial.thumbnail(file) if file in small or media.browsers_show(file) else trial.painted(file)
            if not trial.blockers and (file in small or media.browsers_show(file) or "service" in image):
                media.remarks += trial.remarks
                return [image]
    return []


def is_download(media: Media, member: str) -> bool:
    """Tell whether a member is known to hold nothing to paint, like a spreadsheet but unlike a page with only OCR."""
    repository = media.repository
    derived = ("ThumbnailImage", "ExtractedText", "Transcript")
    files = [file for file in repository.page_files(member) if not repository.has_use(file, *derived)]

    def is_other(file: str) -> bool:
        is_known = media.type_of(file) or repository.media_type(file) not in (None, "application/octet-stream")
        return bool(is_known) and media.type_of(file) not in EXTENTS

    return repository.is_document(member) or (bool(files) and all(map(is_other, files)))


def painted_on(canvas: Json) -> list[Json]:
    """Return a Canvas's one resource, or those of its Choice, or none for a missing page."""
    bodies = [page["items"][0]["body"] for page in canvas["items"]]
    return [item for body in bodies for item in body.get("items", [body])]


def warn_of_unshown(media: Media, iri: str, canvases: list[Json]) -> None:
    """Warn of pages that browsers cannot show, once for a Work, since its pages are mostly alike."""
    formats = []
    for canvas in canvases:
        images = [item for item in painted_on(canvas) if item["type"] == "Image"]
        unserved = [item for item in images if "format" in item and "service" not in item]
        if images and unserved == images and not any(is_for_browsers(item["format"]) for item in images):
            formats.append(images[0]["format"])
    if formats:
        template = "most browsers cannot show {pages} of {work} ({formats}), and no image server is named"
        pages, listed = plural(len(formats), "page"), ", ".join(sorted(set(formats)))
        message = Message(template, pages=pages, work=media.context.name(iri), formats=listed)
        media.warn(
            iri, message, "specify a server with --image-service or svcs:has_service, or add a JPEG of each page"
        )


def as_canvas(media: Media, page: str, id: str) -> Json:
    repository = media.repository
    if repository.is_missing_page(page):
        return _empty_canvas(media, page, id)
    files = repository.page_files(page)
    if not (shown := shown_files(media, files)):
        _lack_of_a_file(media, page, files)
    # A picture that comes with a recording is its cover, not another form of it.
    covers = [file for file in shown if media.type_of(file) == "Image"]
    covers = covers if len(covers) < len(shown) else []
    shown = [file for file in shown if file not in covers]
    bodies = [media.painted(file) for file in shown]
    canvas: Json = {"id": id, "type": "Canvas"}
    canvas |= media.label(page)
    # The largest File gives the Canvas its size, so that no detail is lost.
    for body in sorted(bodies, key=lambda body: (body.get("width", 0), body is bodies[0])):
        canvas |= {name: body[name] for name in ("width", "height", "duration") if name in body}
    canvas |= presentation(repository, page, "Canvas")
    if small := [*map(media.thumbnail, covers), *thumbnails(media, [file for file in files if file not in covers])]:
        canvas["thumbnail"] = small
    canvas["items"] = _annotations(id, "painting", [bodies[0] if len(bodies) == 1 else _choice(media, shown, bodies)])
    return canvas | _texts(media, page, [file for file in files if file not in shown and media.may_offer(file)], id)


def with_thumbnail(media: Media, page: str, canvas: Json) -> Json:
    """Give a Canvas with no thumbnail a small copy of its image from an image server, or else the image itself."""
    if "thumbnail" in canvas or not canvas["items"]:
        return canvas
    files = shown_files(media, media.repository.page_files(page))
    for file, body in zip(files, painted_on(canvas), strict=False):
        if body["type"] != "Image" or "width" not in body or "height" not in body:
            continue
        copies = (service.thumbnail(body["width"], body["height"]) for service in media.services(file))
        if small := next(filter(None, copies), None):
            return canvas | {"thumbnail": [small]}
        if "service" in body or media.browsers_show(file):
            whole = {name: body[name] for name in ("id", "type", "format", "width", "height")}
            return canvas | {"thumbnail": [whole]}
    return canvas


def _empty_canvas(media: Media, page: str, id: str) -> Json:
    canvas: Json = {"id": id, "type": "Canvas", **media.label(page)}
    for name in EXTENTS["Image"]:
        canvas[name] = media.repository.pixels(page, EBUCORE + name)
        if not canvas[name]:
            hint = "a missing page needs a width and a height in pixels; copy them from a neighbouring page"
            media.lack(page, f"usable ebucore:{name}", hint, EBUCORE + name)
    return canvas | described(media, page, id) | presentation(media.repository, page, "Canvas") | {"items": []}


def _lack_of_a_file(media: Media, page: str, files: list[str]) -> None:
    fitting = (file for file in files if media.type_of(file) in EXTENTS)
    uses = {kind.removeprefix(USE) for file in fitting for kind in media.repository.types(file) if kind.startswith(USE)}
    hint = "give the File to be shown a use class, and an ebucore:hasMimeType or a format class"
    if others := sorted(uses - {"ThumbnailImage"}):
        hint = f"add such a File, or show an existing one with --use {' or --use '.join(others)}"
    wanted = " or ".join(use.replace(USE, "pcdmuse:") for use in media.choices.uses)
    media.lack(page, f"{wanted} that is an image, audio or video", hint)


def _choice(media: Media, files: list[str], bodies: list[Json]) -> Json:
    """Return a Choice of several Files. A viewer shows the first, and lists them all by their labels."""
    for file, body in zip(files, bodies, strict=True):
        name = (media.repository.media_type(file) or body["type"]).partition(";")[0].rpartition("/")[2].upper()
        size = f", {body['width']} \u00d7 {body['height']}" if "width" in body and "height" in body else ""
        body.setdefault("label", label_map([Literal(name + size)]))
    return {"type": "Choice", "items": bodies}


def _texts(media: Media, page: str, files: list[str], id: str) -> Json:
    """Return a Canvas's texts: transcripts as annotations, or as downloads if they are PDFs, and OCR as `seeAlso`."""
    repository = media.repository
    spoken, downloads, read = [], [], []
    for file in files:
        media_type = repository.media_type(file) or ""
        is_source = repository.has_use(file, "OriginalFile", "IntermediateFile")
        if repository.has_use(file, "Transcript") and media_type.startswith("application/pdf"):
            downloads.append(media.download(file))
        elif repository.has_use(file, "Transcript") or media_type.startswith(_CAPTIONS):
            spoken.append(media.as_body(file, media.resource(file, "Text")))
            if media_type.startswith(_CAPTIONS) and not media_type.startswith(_WEBVTT):
                template = "most viewers cannot show the captions in {file}, because they are not WebVTT"
                media.warn(file, Message(template, file=media.context.name(file)), "add a copy in WebVTT (text/vtt)")
        elif repository.has_use(file, "ExtractedText") or (media.type_of(file) == "Text" and not is_source):
            read.append(media.resource(file, "Text"))
        elif not any(kind.startswith(USE) for kind in repository.types(file)):
            hint = "give it a use class, such as pcdmuse:Transcript, or make it a File of the Work, for download"
            media.leave_out(file, page, "the data does not say what it is for", hint)
    annotations = _annotations(id, "supplementing", spoken) if spoken else []
    found = {"annotations": annotations, "rendering": downloads, "seeAlso": read}
    return {name: items for name, items in found.items() if items}


def _annotations(canvas: str, motivation: str, bodies: list[Json]) -> list[Json]:
    page = f"{canvas}/{motivation}"
    items = [
        {"id": f"{page}/{number}", "type": "Annotation", "motivation": motivation, "body": body, "target": canvas}
        for number, body in enumerate(bodies, 1)
    ]
    return [{"id": page, "type": "AnnotationPage", "items": items}]
