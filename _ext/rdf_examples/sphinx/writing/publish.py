"""Write each example's downloads and the index of them all, and remove what is no longer wanted."""

from __future__ import annotations

import io
import json
import os
from collections.abc import Collection
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from ...analysis.result import Status
from ...sources.files import write_if_changed
from ...sources.page import DOWNLOADS, MODEL
from ...views.diagram.drawing import Drawing
from ..overview import Overview
from ..site import FOLDER, Site, SiteExample, address
from .context import published_context

INDEX_VERSION = 1
SHAPES = f"{FOLDER}/shapes.ttl"
CONTEXT = f"{FOLDER}/context.jsonld"
ARCHIVE = f"{FOLDER}/examples.zip"


def publish(overview: Overview, outdir: Path, stale_pages: Collection[str], others: Collection[str]) -> None:
    """Write the downloads and their index, and remove old files except `others`, which are published already."""
    site, results = overview.site, overview.examples("")
    # An example to a line. With `indent`, json would use its slow encoder.
    entries = ",".join("\n  " + json.dumps(_index_entry(site, result)) for result in results)
    index = f'{{"version": {INDEX_VERSION}, "examples": [{entries}\n]}}\n'
    contents = {f"{FOLDER}/index.json": index.encode(), **overview.vocabularies.downloads}
    existing, kept = _existing(outdir), set(others)
    for result in results:
        paths = {address(result.page, result.id) + suffix for suffix in result.packed.suffixes}
        kept |= paths
        if result.page in stale_pages or not paths <= existing:
            _update(outdir, _downloads(site, result), ())
    if shapes := site.criteria.rulebook.as_turtle():
        contents[SHAPES] = shapes.encode()
    for _, listing in overview.listings(DOWNLOADS)[:1]:
        contents |= {
            CONTEXT: published_context(overview, listing.argument),
            ARCHIVE: _archive(overview, listing.argument),
        }
    _update(outdir, contents, existing - kept)


def picture_paths(site: Site, drawing: Drawing, format: str) -> list[str]:
    """Return the path of an SVG, or of each page of a PDF. They are named by content, in a way that suits LaTeX."""
    stem = f"{FOLDER}/{sha256(drawing.inline_svg(site.colours).encode()).hexdigest()[:16]}"
    later_pages = range(2, len(drawing.pages) + 1) if format == "pdf" else ()
    return [f"{stem}.{format}", *(f"{stem}-{number}.{format}" for number in later_pages)]


def publish_pictures(overview: Overview, outdir: Path, format: str) -> None:
    """Write the image file of each diagram, for a book."""
    site = overview.site
    contents: dict[str, bytes] = {}
    drawings = [result.views.drawing for result in overview.examples("")]
    models = (site.models.of(item.argument, is_overview=item.is_overview) for _, item in overview.listings(MODEL))
    drawings += [model.drawing() for model in models if model.scope.sections]
    for drawing in filter(None, drawings):
        files = [drawing.svg_file(site.colours).encode()] if format == "svg" else drawing.pdf_pages(site.colours)
        contents |= zip(picture_paths(site, drawing, format), files, strict=True)
    _update(outdir, contents, _existing(outdir))


def _existing(outdir: Path) -> set[str]:
    found, top = set(), str(outdir / FOLDER)
    for folder, _, names in os.walk(top):
        relative = FOLDER + folder.removeprefix(top).replace(os.sep, "/")
        found |= {f"{relative}/{name}" for name in names}
    return found


def _update(outdir: Path, contents: dict[str, bytes], old: Collection[str]) -> None:
    """Remove the `old` files that are not among the `contents`, with any folder that this leaves empty."""
    for name in old:
        if name not in contents:
            (outdir / name).unlink(missing_ok=True)
            with suppress(OSError):
                for folder in Path(name).parents[:-2]:
                    (outdir / folder).rmdir()
    for name, data in contents.items():
        write_if_changed(outdir / name, data)


def _downloads(site: Site, result: SiteExample) -> dict[str, bytes]:
    views = result.views
    svg = views.drawing.svg_file(site.colours) if views.drawing else ""
    texts = {"turtle": views.turtle_file, "jsonld": views.jsonld or "", "svg": svg}
    files = {path: texts[view] for view, path in result.files.items() if view in texts}
    for added in views.added.values():
        files |= {address(result.page, result.id) + suffix: text for suffix, text in added.files.items()}
    return {path: text.encode() for path, text in files.items()}


def _archive(overview: Overview, glob: str) -> bytes:
    data = io.BytesIO()
    with ZipFile(data, "w") as archive:
        for result in overview.examples(glob):
            folder = "examples" if result.analysis.status == Status.VALID else "counter-examples"
            for path, content in _downloads(overview.site, result).items():
                # A bare ZipInfo has a fixed date, so two builds give the same bytes.
                member = ZipInfo(folder + path.removeprefix(FOLDER))
                member.external_attr = 0o644 << 16
                archive.writestr(member, content, ZIP_DEFLATED)
    return data.getvalue()


def _index_entry(site: Site, result: SiteExample) -> dict[str, object]:
    start = result.example.start
    return {
        "id": result.id,
        "page": result.page,
        "path": site.relative(start.path),
        "line": start.line,
        "triples": result.analysis.triples,
        "status": result.analysis.status,
        "files": result.files,
    }
