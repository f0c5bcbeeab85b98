"""Findings as text, JSON or GitHub annotations."""

from __future__ import annotations

import json
import os
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TextIO

from ..findings import Finding, Severity, causes, plural, short_path
from ..findings.terminal import as_text, other_places
from ..project.project import Report
from ..sources.files import repository_of

_ANNOTATIONS = {Severity.ERROR: "error", Severity.WARNING: "warning", Severity.NOTE: "notice"}


def write_report(
    report: Report, format: str, stream: TextIO, *, counted: bool = True, statistics: bool = False
) -> None:
    if format == "json":
        print(json.dumps(_as_json(report, statistics), indent=2), file=stream)
    elif statistics:
        for line in causes.as_lines(report.findings):
            print(line, file=stream)
    else:
        findings = report.findings
        for text in map(_annotation, findings) if format == "github" else _texts(findings, _wants_colour(stream)):
            print(text, file=stream)
    if counted and format != "json":
        print(*(item.as_text() for item in report.not_checked), _summary(report), sep="\n", file=stream)
    elif counted and not report.examples:
        print(_summary(report), file=sys.stderr)


def _as_json(report: Report, statistics: bool) -> dict[str, object]:
    if statistics:
        body = {"statistics": list(causes.as_records(report.findings))}
    else:
        body = {"findings": [item.as_record() for item in report.findings]}
    return {"examples": report.examples, **body, "not_checked": [item.as_record() for item in report.not_checked]}


def _texts(findings: Sequence[Finding], colour: bool) -> Iterator[str]:
    """Yield the first finding of each cause in full, with a count and the places of the others."""
    for first, *others in causes.group_by_cause(findings):
        yield as_text(first, colour)
        if others:
            yield from other_places(others)


def _summary(report: Report) -> str:
    counts = Counter(finding.severity for finding in report.findings)
    found = ", ".join(plural(counts[severity], severity) for severity in Severity if counts[severity])
    if not report.examples:
        return "No examples found" + (f": {found}." if found else ", so nothing was checked.")
    return f"Checked {plural(report.examples, 'example')}: {found or 'no findings'}."


def _wants_colour(stream: TextIO) -> bool:
    if os.environ.get("NO_COLOR") or os.environ.get("FORCE_COLOR"):
        return not os.environ.get("NO_COLOR")
    # Of Windows consoles, only Windows Terminal is sure to understand the codes.
    return stream.isatty() and os.environ.get("TERM") != "dumb" and (os.name != "nt" or "WT_SESSION" in os.environ)


def _annotation(finding: Finding) -> str:
    def data(text: str) -> str:
        return text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A")

    place = {"file": _in_repository(finding.path), "line": finding.line, "col": finding.column}
    properties = place | {"endColumn": finding.column + finding.width - 1, "title": finding.rule or finding.code}
    listed = ",".join(
        f"{key}={data(str(value)).replace(':', '%3A').replace(',', '%2C')}" for key, value in properties.items()
    )
    message = finding.message + (f"\n{finding.hint}" if finding.hint else "")
    return f"::{_ANNOTATIONS[finding.severity]} {listed}::{data(message)}"


def _in_repository(name: str) -> str:
    path = Path(name)
    roots = [top] if (top := repository_of(path.parent)) else []
    roots += [Path(workspace).resolve()] if (workspace := os.environ.get("GITHUB_WORKSPACE")) else []
    inside = (path.relative_to(root) for root in roots if path.is_relative_to(root))
    return next(inside, Path(short_path(name))).as_posix()
