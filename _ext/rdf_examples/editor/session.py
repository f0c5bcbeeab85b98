"""The Python side of the editor's web worker. It runs the build's own analysis, and answers in JSON."""

from __future__ import annotations

import json
import pickle
from bisect import bisect_left
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any, NamedTuple

from ..analysis.analyser import Analyser
from ..analysis.corrections import trusted_fixes
from ..analysis.criteria import Criteria
from ..analysis.result import Analysis, Output
from ..findings import Audience, Edit, Fault, Finding, printable
from ..formats.non_turtle import as_turtle
from ..formats.turtle.prefix_use import prefix_use
from ..plugins import Listing, Outline, Plugins, Table
from ..project.project import Project, Report
from ..project.site_prefixes import borrowing
from ..rdf.oxigraph import RdfFormat
from ..settings import Settings
from ..sources.example import Content, Example
from ..sources.positions import FaultyFile, PositionMap
from ..views import highlight
from ..views.diagram.colours import assign_colours
from ..views.finished import Views
from ..views.view_names import chosen_views
from . import own_data
from .completion import Completer
from .selected import selection_faults

SETTINGS = "settings.pickle"
# How many characters a large file's finding shows on each side of its place.
_EXCERPT = 80
Json = dict[str, Any]


class Packing(NamedTuple):
    settings: Settings
    # Each has its view's name (None for a check), its display name and its pickled function, which may fail to load.
    plugins: list[tuple[str | None, str, bytes]]


class _Request(NamedTuple):
    content: Content
    # The prefixes of the pages around an example.
    around: Mapping[str, Collection[str]]
    # A reader's own data may be in any format. This is then the name of its file, or empty.
    file_name: str | None
    # The text of each JSON-LD context that the reader has chosen a copy of, by its address.
    contexts: Mapping[str, str]
    # The page that picks each resource from this text with `:select:`, by the name that it uses.
    selected_by: Mapping[str, str]

    @classmethod
    def read(cls, options: str) -> _Request:
        values = json.loads(options)
        around, file_name, contexts = values.pop("around", {}), values.pop("fileName", None), values.pop("contexts", {})
        selected_by = values.pop("selectedBy", {})
        content = Content(**{name: _frozen(value) for name, value in values.items()})
        # Replace lone surrogates. A text box can hold one, and a file cannot.
        text = content.text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        return cls(replace(content, text=text), around, file_name, contexts, selected_by)

    @property
    def format(self) -> RdfFormat:
        if self.file_name is None or self.content.undecodable is not None:
            return RdfFormat.TURTLE
        return own_data.format_of_text(self.content.text, self.file_name)


def as_options(content: Content, around: Mapping[str, Collection[str]]) -> Json:
    """Return an example as the editor opens it. A counter-example's findings become ordinary ones, to be fixed."""
    is_block = content.is_block and not content.expect
    options = asdict(replace(content, expect=(), select=(), is_block=is_block))
    return options | {"around": {prefix: list(meanings) for prefix, meanings in around.items()}}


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
        self.completer = Completer(self.analyser.criteria)

    def decode(self, data: bytes) -> str:
        """Decode a file as the command does."""
        text, undecodable, _ = own_data.decode(bytes(data))
        return json.dumps({"text": text, "undecodable": undecodable})

    def complete(self, options: str, position: int) -> str:
        request = _Request.read(options)
        if request.format != RdfFormat.TURTLE:
            return json.dumps({"start": position, "end": position, "choices": []})
        text = request.content.text
        before = text.encode("utf-16-le")[: 2 * position].decode("utf-16-le", "ignore")
        found, offset = self.completer.complete(request.content, len(before), request.around), _in_utf16(text)
        choices = [
            {"text": text, "label": label, "note": note, "edits": _edits([edit] if edit else [], offset)}
            for text, label, note, _, edit in found.choices
        ]
        return json.dumps({"start": offset(found.start), "end": offset(found.end), "choices": choices})

    def answer(self, options: str, with_views: bool) -> str:
        request, settings = _Request.read(options), self.analyser.settings
        added, content, format = settings.plugins.views, request.content, request.format
        # A reader cannot fix the name of a view, so an unknown name is dropped.
        wanted = [name for name in chosen_views(content.views, added) if name in chosen_views((), added)]
        content = replace(content, views=tuple(wanted or chosen_views((), added)))
        if request.around:
            content, _ = borrowing(content, prefix_use(content.text), request.around, settings)
        if format == RdfFormat.TURTLE:
            answer = self._check_turtle(content, with_views, request.selected_by)
        else:
            answer = self._check_other_format(request._replace(content=content), format, with_views)
        return self._finished(answer, format)

    def check_large(self, options: str, report_progress: Callable[[float], object]) -> str:
        """Check data that is too large for the text box. The findings have excerpts, and no fixes."""
        request = _Request.read(options)
        content, format = request.content, request.format
        report_progress(0)
        usual, self.analyser.report_progress = self.analyser.report_progress, report_progress
        try:
            if format == RdfFormat.TURTLE:
                analysis, report = self._run(Example(content, ""), with_views=False)
                findings = _placed(report.findings, PositionMap("", content.text))
                answer = {"findings": findings, **self._notes_and_views(analysis, report, content)}
            else:
                answer = self._check_other_format(request, format, with_views=False)
        finally:
            self.analyser.report_progress = usual
        lines = content.text.split("\n")
        for finding in answer["findings"]:
            finding["excerpt"] = _excerpt(lines[finding["line"] - 1], finding["column"] - 1)
        return self._finished(answer, format)

    def _finished(self, answer: Json, format: RdfFormat) -> str:
        if self.left_out:
            names = ", ".join(self.left_out)
            answer["notChecked"].append(f"Not checked: these plug-ins cannot run in a browser: {names}.")
        return json.dumps(answer | {"format": format.name})

    def _check_turtle(self, content: Content, with_views: bool, selected_by: Mapping[str, str]) -> Json:
        lost = tuple(selection_faults(self.analyser, content, selected_by))
        analysis, report = self._run(Example(content, ""), with_views, lost)
        offset = _in_utf16(content.text)
        has_fixes = any(fault.fix for fault in analysis.faults)
        trusted = trusted_fixes(content, self.analyser.statement_faults) if has_fixes else set()
        located = {finding.fault: finding for finding in report.findings}
        findings = [
            _finding(finding, offset(fault.start), offset(fault.end))
            | {"fix": _edits(fault.fix if fault.fix in trusted else (), offset), "suggestion": fault.suggestion}
            for fault in analysis.faults  # In the order that the page lists them.
            if (finding := located.get(replace(fault, elsewhere=None)))
        ]
        header = {"header": analysis.views.header} if analysis.views else {}
        return {"findings": findings, **header, **self._notes_and_views(analysis, report, content)}

    def _check_other_format(self, request: _Request, format: RdfFormat, with_views: bool) -> Json:
        """Check data that is not Turtle. It is converted first, so no fix would fit the reader's text."""
        content, settings = request.content, self.analyser.settings
        source = PositionMap(request.file_name or "data", content.text)
        contexts = own_data.with_copies(settings.contexts, request.contexts)
        try:
            example = as_turtle(source.path, own_data.as_bytes(content.text), format, settings.base, contexts)
        except FaultyFile as error:
            wanted = {"context": own_data.context_at_fault(error, source.path)}
            unreadable = _placed(Report(error.findings).addressed_to(Audience.READER).findings, source)
            answer: Json = {"findings": [item | wanted for item in unreadable], "triples": 0, "notChecked": []}
            return answer | ({"views": []} if with_views else {})
        example = replace(example, content=replace(content, text=example.content.text))
        analysis, report = self._run(example, with_views)
        return {"findings": _placed(report.findings, source), **self._notes_and_views(analysis, report, content)}

    def _run(self, example: Example, with_views: bool, more: Iterable[Fault] = ()) -> tuple[Analysis, Report]:
        analysis = self.analyser.analyse(example.content, Output.SCREEN if with_views else Output.FINDINGS)
        analysis = replace(analysis, faults=(*analysis.faults, *more))
        return analysis, Project([], [example], self.analyser.criteria).report_to_reader(lambda _: analysis)

    def _notes_and_views(self, analysis: Analysis, report: Report, content: Content) -> Json:
        notes = [item.as_text() for item in report.not_checked]
        if not analysis.views:
            return {"triples": analysis.triples, "notChecked": notes}
        views = self._views(analysis.views, content)
        return {"triples": analysis.triples, "notChecked": [*notes, *analysis.views.remarks], "views": views}

    def _views(self, views: Views, content: Content) -> list[Json]:
        """Return the views as JSON. `html` is markup that the build would publish as it stands. Other text is plain."""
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
    """Return a function that converts offsets for JavaScript, which counts a character beyond U+FFFF as two."""
    wide = [] if text.isascii() else [index for index, char in enumerate(text) if char > "\uffff"]
    return lambda offset: max(offset, 0) + bisect_left(wide, offset)


def _finding(finding: Finding, start: int, end: int) -> Json:
    record = {name: value for name, value in finding.as_record().items() if name != "path"}
    return record | {"start": start, "end": end, "fix": []}


def _placed(findings: Iterable[Finding], source: PositionMap) -> list[Json]:
    offset = _in_utf16(source.text)
    in_order = sorted({own_data.in_text(finding, source) for finding in findings}, key=Finding.sort_key)
    places = [source.offset(finding.line, finding.column - 1) for finding in in_order]
    return [_finding(item, offset(at), offset(at + item.width)) for item, at in zip(in_order, places, strict=True)]


def _excerpt(line: str, column: int) -> str:
    start, end = max(column - _EXCERPT, 0), column + _EXCERPT
    return ("…" if start else "") + printable(line[start:end].strip()) + ("…" if end < len(line) else "")


def _edits(edits: Iterable[Edit], offset: Callable[[int], int]) -> list[tuple[int, int, str]]:
    return [(offset(edit.start), offset(edit.end), edit.text) for edit in sorted(edits)]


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
