"""`rdf-examples render`."""

from __future__ import annotations

import sys
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from ..analysis.analyser import Analyser
from ..analysis.criteria import Criteria
from ..analysis.result import Output
from ..findings import Audience, Finding
from ..formats.inputs import CannotRun, read_stdin, read_turtle
from ..project.project import Report
from ..settings import Settings
from ..sources import files
from ..views.diagram.colours import assign_colours
from ..views.finished import Views
from .output import write_report


def render(options: Namespace) -> int:
    """Convert one file. Only a fault that prevents the conversion is reported: the rest are for `check`."""
    if options.to == "png" and not options.output and sys.stdout.isatty():
        raise CannotRun("a PNG cannot be shown here; give --output, or redirect it")
    settings = _settings(options.conf)
    limit = settings.max_size
    example = read_stdin(limit) if options.file == "-" else read_turtle(Path(options.file), limit)
    if isinstance(example, Finding):
        raise CannotRun(f"{options.file}: {example.message}")
    content = replace(example.content, views=("jsonld" if options.to == "jsonld" else "diagram",))
    output = Output.PRINT if options.to in ("png", "dot") else Output.SCREEN
    analysis = Analyser(Criteria(settings)).analyse(content, output)
    data = _converted(analysis.views, options.to, settings) if analysis.views else None
    if data is None:
        report = Report.of(map(example.locate, analysis.faults))
        write_report(report.addressed_to(Audience.COMMAND), "text", sys.stderr, counted=False)
        return 1
    if not options.output:
        sys.stdout.buffer.write(data)
        return 0
    try:
        options.output.write_bytes(data)
    except OSError as error:
        raise CannotRun(f"cannot write {options.output}: {files.why_unreadable(error)}") from error
    return 0


def _settings(conf: Path | None) -> Settings:
    if conf is None:
        return Settings()
    from ..sphinx.reading.page_reader import PageReader

    with PageReader(conf.resolve(), conf.resolve()) as reader:
        return reader.settings


def _converted(views: Views, format: str, settings: Settings) -> bytes | None:
    if format == "jsonld" or not views.drawing:
        return views.jsonld.encode() if views.jsonld else None
    drawing = views.drawing
    colours = assign_colours([drawing.classes], settings.colours)
    if format == "png":
        return drawing.picture(colours, "png")
    return (drawing.svg_file(colours) if format == "svg" else drawing.dot(colours)).encode()
