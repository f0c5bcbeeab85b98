"""Publish the editor with the site: the browser's files, our Python, and what each example starts with."""

from __future__ import annotations

import json
import re
import shutil
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from hashlib import sha256
from html import escape
from pathlib import Path
from urllib.parse import quote

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging

from ...editor import LIMIT, MEGABYTES
from ...settings import SettingError
from ...sources.files import write_if_changed
from ...sources.positions import Place
from ..nodes import example_box, markup
from ..overview import Overview
from ..site import EDITOR, SiteExample, content_of
from .html import editor_address, is_single_page, is_website, script_labels
from .links import PageLinks, rule_anchor

logger = logging.getLogger("rdf_examples")
_STATIC = Path(__file__).parents[2] / "editor/static"
_SAY_CALL = re.compile(r'\bsay\(\s*"([^"]+)"')


def script_messages() -> set[str]:
    """Return every message of the editor's scripts, in English."""
    return {message for script in _STATIC.glob("*.js") for message in _SAY_CALL.findall(script.read_text("utf-8"))}


def edit_url(app: Sphinx) -> str | None:
    url = app.config.rdf_edit_url
    if url and not (isinstance(url, str) and re.fullmatch(r"https?://[\w.:-]+/\S*\{path\}\S*", url)):
        raise SettingError(
            "rdf_edit_url: expected a URL with {path} in it, "
            f"such as 'https://github.com/OWNER/REPO/edit/main/{{path}}', not {url!r}"
        )
    return str(url) if url else None


def editor_files(app: Sphinx) -> Path | None:
    """Return the folder that has the browser's files, if this build has an editor."""
    edit_url(app)  # A wrong one is reported before any work is done.
    wanted = app.config.rdf_editor
    wanted = {"1": True, "true": True, "0": False, "false": False}.get(str(wanted).lower(), wanted)  # From -D.
    if not isinstance(wanted, bool | str | Path | None):
        raise SettingError(f"rdf_editor: expected True, False or a folder, not {wanted!r}")
    if not wanted or not is_website(app.builder):
        return None
    from ...editor import packages  # A site with no editor does not pay for importing it.

    name = packages.FOLDER if wanted is True else str(wanted)
    if packages.is_fetched(folder := Path(app.confdir, name)):
        return folder
    command = "rdf-examples fetch-editor" + ("" if wanted is True else f" {name}")
    logger.info("RDF: no Edit buttons in this build. To get them, install npm and run `%s` beside conf.py.", command)
    return None


def publish_editor(app: Sphinx, overview: Overview, fetched: Path, key: str) -> set[str]:
    """Publish the editor and return its paths. `key` changes whenever our Python or the settings do."""
    from ...editor import packages

    site, out = overview.site, Path(app.outdir, EDITOR)
    made_from = Path(app.doctreedir, "rdf-editor", sha256(str(out).encode()).hexdigest()[:16])
    names, stamp = [*packages.file_names(), "python.zip"], (key + packages.stamp()).encode()
    if not (made_from.is_file() and made_from.read_bytes() == stamp and all((out / name).is_file() for name in names)):
        from ...editor.bundle import bundle

        made_from.unlink(missing_ok=True)
        for name in packages.file_names():
            (out / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(fetched / name, out / name)
        write_if_changed(out / "python.zip", bundle(site.criteria))
        with suppress(OSError):
            write_if_changed(made_from, stamp)
    contents = {path.name: path.read_bytes() for path in _STATIC.iterdir()}
    contents.update(_example_files(app, overview))
    rules = {rule: f"{_file_of(app, page)}#{quote(rule_anchor(rule))}" for rule, page in overview.rule_pages.items()}
    about = {
        "version": sha256((out / "python.zip").read_bytes()).hexdigest()[:16],
        "sizes": {name: (out / name).stat().st_size for name in names if name.endswith((".wasm", ".zip"))},
        "limit": min(LIMIT, site.criteria.settings.max_size),
        "megabytes": MEGABYTES,
        "colours": site.colours,
        "rules": rules,
        "labels": {text: site.labels.gettext(text) for text in script_messages()} if site.labels.catalogues else {},
    }
    contents["site.json"] = json.dumps(about, sort_keys=True).encode()
    for name, data in contents.items():
        write_if_changed(out / name, data)
    return {f"{EDITOR}/{name}" for name in (*names, *contents)}


def _example_files(app: Sphinx, overview: Overview) -> Iterator[tuple[str, bytes]]:
    """Yield the name and content of the file that the editor opens for each example."""
    from ...editor.origin import Origins
    from ...editor.session import as_options

    site, url = overview.site, edit_url(app)
    origins = Origins(url, site.root, app.config.source_encoding) if url else None
    editable = [result for result in overview.examples("") if not result.example.content.is_jsonld]
    showing: dict[tuple[Place, str], list[SiteExample]] = {}
    for result in editable:
        showing.setdefault(_source_of(result), []).append(result)
    for result in editable:
        parts = showing[_source_of(result)]
        example = replace(result.example, content=result.context.without_loans())
        content = content_of(example, result.page, result.id, site.criteria.settings)
        start = {
            "content": as_options(content, result.context.around),
            "isExercise": bool(content.expect),
            "selected": content.select,
            "parts": [f"{part.page}/{part.id}" for part in parts if part is not result],
            "selectedBy": {name: part.page for part in parts for name in part.example.content.select},
            "fileName": None if example.places else Path(example.path).name,
            "origin": origins and origins.of(example, site.relative(example.path)),
        }
        yield f"examples/{result.page}/{result.id}.json", json.dumps(start).encode()


def _source_of(result: SiteExample) -> tuple[Place, str]:
    """Return what is the same for all the examples that show one text of one file, whole or in part."""
    return result.example.start, result.example.content.text


def _file_of(app: Sphinx, page: str) -> str:
    """Return a page's address from the top of the site."""
    if is_single_page(app.builder, page):
        return quote(app.config.root_doc) + str(getattr(app.builder, "link_suffix", ".html"))
    return app.builder.get_target_uri(page)


def own_data_box(links: PageLinks, page: str, argument: str) -> Iterator[nodes.Node]:
    gettext = links.labels.gettext
    if not links.overview.site.has_editor:
        yield nodes.paragraph(
            "", gettext("The editor is not included in this copy. Use the command rdf-examples check.")
        )
        return
    promise = gettext(
        "Nothing leaves your browser: the checks run on your own device. The limit is {megabytes} MB.",
        megabytes=MEGABYTES,
    )
    label = gettext("Data to check")
    invitation = gettext("Type or paste Turtle, JSON-LD, RDF/XML or N-Triples here, or drop a file.")
    choose, no_script = gettext("Choose a file"), gettext("This needs JavaScript.")
    html = (
        f'<p class="rdf-privacy">{escape(promise)}</p>'
        f'<textarea rows="8" spellcheck="false" aria-label="{escape(label)}"'
        f' placeholder="{escape(invitation)}"></textarea>'
        f'<p><label>{escape(choose)} <input type="file"></label></p>'
        f"<noscript><p>{escape(no_script)}</p></noscript>"
    )
    data = {"editor": editor_address(links.builder, links.docname)} | script_labels(links.labels)
    yield example_box("", "", markup(html=html), classes=["rdf-example", "rdf-own-data"], data=data)
