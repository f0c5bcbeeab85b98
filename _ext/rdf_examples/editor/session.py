"""What the page's worker asks of Python. It is the build's own analysis, with the answers as JSON."""

from __future__ import annotations

import json
import pickle
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any, NamedTuple

from ..analysis.analyser import Analyser
from ..analysis.corrections import trusted_fixes
from ..analysis.criteria import Criteria
from ..analysis.result import Output
from ..plugins import Listing, Outline, Plugins, Table
from ..run import passed_over
from ..settings import Settings
from ..text import files
from ..text.example import Content, Example
from ..text.findings import Fault, printable
from ..views import highlight
from ..views.choice import chosen_views
from ..views.diagram.colours import assign_colours
from ..views.made import Views

SETTINGS = "settings.pickle"
Json = dict[str, Any]


class Packing(NamedTuple):
    settings: Settings
    # The name of its view, if it is one; what to call it; and the function. Each may fail to load on its own.
    plugins: list[tuple[str | None, str, bytes]]


def as_options(content: Content) -> Json:
    """An example as the editor starts with it. A counter-example's findings are there to be mended."""
    is_block = content.is_block and not content.expect
    return asdict(replace(content, expect=(), select=(), is_block=is_block))


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value


class Session:
    def __init__(self, folder: str, colours: str) -> None:
        packing: Packing = pickle.loads(Path(folder, SETTINGS).read_bytes())
        plugins, self.colours = Plugins(), json.loads(colours)
        self.left_out: list[str] = []
        for view, name, pickled in packing.plugins:
            try:
                function = pickle.loads(pickled)
            except Exception:  # Importing a plug-in can raise anything.
                self.left_out.append(name)
                continue
            if view:
                plugins.add_view(view, function)
            else:
                plugins.add_check(function)
        self.analyser = Analyser(Criteria(replace(packing.settings, plugins=plugins)))

    def decode(self, data: bytes) -> str:
        """As the command reads a file."""
        text, undecodable, _ = files.decode(bytes(data))
        return json.dumps({"text": text, "undecodable": undecodable})

    def answer(self, options: str, with_views: bool) -> str:
        content = Content(**{name: _frozen(value) for name, value in json.loads(options).items()})
        # Half of a pair is no character. A text box can hold one, and a file cannot.
        content = replace(content, text=content.text.encode("utf-16", "surrogatepass").decode("utf-16", "replace"))
        added = self.analyser.settings.plugins.views
        # A reader cannot mend the name of a view.
        wanted = [name for name in chosen_views(content.views, added) if name in chosen_views((), added)]
        content = replace(content, views=tuple(wanted or chosen_views((), added)))
        analysis = self.analyser.analyse(content, Output.SCREEN if with_views else Output.FINDINGS)
        example, offset = Example(content, ""), _in_utf16(content.text)
        notes = [item._replace(hint=None).as_text() for item in passed_over.of_examples([analysis.coverage])]
        notes += analysis.views.remarks if analysis.views else ()
        if self.left_out:
            notes.append(f"Not checked: what needs a plug-in that cannot run in a browser: {', '.join(self.left_out)}.")
        has_fixes = any(fault.fix for fault in analysis.faults)
        trusted = trusted_fixes(content, self.analyser.statement_faults) if has_fixes else set()
        faults = (fault if fault.fix in trusted else replace(fault, fix=()) for fault in analysis.faults)
        answer: Json = {
            "findings": [_finding(example, fault, offset) for fault in faults],
            "triples": analysis.triples,
            "notChecked": notes,
        }
        if analysis.views:
            answer["views"] = self._views(analysis.views, content)
        return json.dumps(answer)

    def _views(self, views: Views, content: Content) -> list[Json]:
        """`html` is markup that the build would publish as it stands. All other text is plain."""
        gettext, made = self.analyser.settings.labels.gettext, dict[str, Json]()
        if views.jsonld:
            made["jsonld"] = {"title": "JSON-LD", "blocks": [{"kind": "code", "html": "\n".join(views.jsonld_html)}]}
        if (drawing := views.drawing) and not drawing.is_empty:
            svg = drawing.inline_svg(assign_colours([drawing.classes], self.colours))
            made["diagram"] = {"title": gettext("Diagram"), "blocks": [{"kind": "diagram", "html": svg}]}
        for name, view in views.added.items():
            files = {content.address + suffix: text for suffix, text in view.files.items()}
            made[name] = {"title": gettext(view.title), "blocks": list(map(_block, view.body)), "files": files}
        return [{"name": name, **made[name]} for name in content.views if name in made]


def _in_utf16(text: str) -> Callable[[int], int]:
    """JavaScript counts a character beyond U+FFFF as two."""
    wide = [] if text.isascii() else [index for index, char in enumerate(text) if char > "\uffff"]
    return lambda offset: max(offset, 0) + bisect_left(wide, offset)


def _finding(example: Example, fault: Fault, offset: Callable[[int], int]) -> Json:
    here = example.locate(replace(fault, elsewhere=None))  # A reader has only the example.
    record = {name: value for name, value in here.as_record().items() if name != "path"}
    fix = [(offset(edit.start), offset(edit.end), edit.text) for edit in sorted(fault.fix)]
    return record | {"start": offset(fault.start), "end": offset(fault.end), "fix": fix}


def _block(block: str | Outline | Table | Listing) -> Json:
    if isinstance(block, Listing):
        if block.language == "json":
            return {"kind": "code", "html": "\n".join(highlight.json_lines(block.text, {}))}
        return {"kind": "code", "text": block.text}
    if isinstance(block, Table):
        return {"kind": "table", "header": block.header, "rows": [list(map(printable, row)) for row in block.rows]}
    if isinstance(block, Outline):
        items = [(printable(item.text), item.depth, printable(item.note)) for item in block.items]
        return {"kind": "outline", "heading": printable(block.heading), "numbered": block.numbered, "items": items}
    return {"kind": "paragraph", "text": printable(block)}
