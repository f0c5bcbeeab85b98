"""Publish the editor with the site: the browser's files, our Python, and what each example starts with."""

from __future__ import annotations

import json
import shutil
from collections.abc import Iterator
from contextlib import suppress
from hashlib import sha256
from html import escape
from pathlib import Path
from urllib.parse import quote

from docutils import nodes
from sphinx.application import Sphinx

from ...editor import LIMIT
from ...settings import SettingError
from ...text.files import write_if_changed
from ...text.labels import Labels
from ..nodes import example_box, markup
from ..overview import Overview
from ..report import logger
from ..site import EDITOR, content_of
from .html import editor_address, is_single_page, is_website, script_labels
from .links import Links, rule_anchor

_STATIC = Path(__file__).parents[2] / "editor/static"


def editor_files(app: Sphinx) -> Path | None:
    """The folder that has the browser's files, if this build has an editor."""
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
    command = "rdf-examples fetch-editor" + f" {name}" * (wanted is not True)
    logger.info("RDF: no Edit buttons in this build. To get them, install npm and run `%s` beside conf.py.", command)
    return None


def publish_editor(app: Sphinx, overview: Overview, fetched: Path, key: str) -> set[str]:
    """It returns the paths of all that it publishes. `key` changes whenever our Python or the settings do."""
    from ...editor import packages
    from ...editor.session import as_options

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
    for result in overview.examples(""):
        content = content_of(result.example, result.page, result.id, site.criteria.settings)
        start = {"content": as_options(content, {}), "isExercise": bool(content.expect)}
        contents[f"examples/{result.page}/{result.id}.json"] = json.dumps(start).encode()
    rules = {rule: f"{_file_of(app, page)}#{quote(rule_anchor(rule))}" for rule, page in overview.rule_pages.items()}
    about = {
        "version": sha256((out / "python.zip").read_bytes()).hexdigest()[:16],
        "size": sum((out / name).stat().st_size for name in names if name.endswith((".wasm", ".zip"))),
        "limit": min(LIMIT, site.criteria.settings.max_size),
        "colours": site.colours,
        "rules": rules,
        "labels": _labels(site.labels) if site.labels.catalogues else {},
    }
    contents["site.json"] = json.dumps(about, sort_keys=True).encode()
    for name, data in contents.items():
        write_if_changed(out / name, data)
    return {f"{EDITOR}/{name}" for name in (*names, *contents)}


def _file_of(app: Sphinx, page: str) -> str:
    """From the top of the site."""
    if is_single_page(app.builder, page):
        return quote(app.config.root_doc) + str(getattr(app.builder, "link_suffix", ".html"))
    return app.builder.get_target_uri(page)


def own_data_box(links: Links, page: str, argument: str) -> Iterator[nodes.Node]:
    gettext = links.labels.gettext
    if not links.overview.site.has_editor:
        yield nodes.paragraph("", gettext("This copy of the site has no editor. Use the command rdf-examples check."))
        return
    promise = gettext(
        "Nothing leaves your browser: the checks run on your own device. The limit is {limit} characters.",
        limit=min(LIMIT, links.overview.criteria.settings.max_size),
    )
    label, invitation = gettext("Turtle to check"), gettext("Type or paste Turtle here, or drop a file.")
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


def _labels(labels: Labels) -> dict[str, str]:
    """The scripts have the English."""
    gettext = labels.gettext
    return {
        "Choose a file": gettext("Choose a file"),
        "Copied": gettext("Copied"),
        "Copy link": gettext("Copy link"),
        "Could not copy": gettext("Could not copy"),
        "Diagram": gettext("Diagram"),
        "Exercise: correct this until it has no findings.": gettext("Exercise: correct this until it has no findings."),
        "Findings: {count}.": gettext("Findings: {count}."),
        "Fix": gettext("Fix"),
        "Hint:": gettext("Hint:"),
        "Loading the checker…": gettext("Loading the checker…"),
        "No findings. Triples: {triples}.": gettext("No findings. Triples: {triples}."),
        "Not checked: {reason}": gettext("Not checked: {reason}"),
        "Nothing is left out": gettext("Nothing is left out"),
        "Refused: this has more than {limit} characters. Use the command rdf-examples.": gettext(
            "Refused: this has more than {limit} characters. Use the command rdf-examples."
        ),
        "Reset": gettext("Reset"),
        "Solved: no findings. Triples: {triples}.": gettext("Solved: no findings. Triples: {triples}."),
        "There is nothing to check yet.": gettext("There is nothing to check yet."),
        "This is too long for a link.": gettext("This is too long for a link."),
        "This link is damaged. It may have been cut short.": gettext(
            "This link is damaged. It may have been cut short."
        ),
        "Turtle to check": gettext("Turtle to check"),
        "Views of this example": gettext("Views of this example"),
        "and {count} more": gettext("and {count} more"),
        "it took too long": gettext("it took too long"),
        "its files could not be loaded": gettext("its files could not be loaded"),
        "show in the Turtle": gettext("show in the Turtle"),
    }
