"""Findings as text, JSON or GitHub annotations."""

from __future__ import annotations

import json
import os
import sys
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import TextIO

from ..text.findings import Finding, Severity, plural, short_path
from ..text.terminal import as_text

_ANNOTATIONS = {Severity.ERROR: "error", Severity.WARNING: "warning", Severity.NOTE: "notice"}


def write(
    findings: Iterable[Finding], examples: int, format: str, *, counted: bool = True, stream: TextIO | None = None
) -> None:
    stream = stream or sys.stdout
    ordered = sorted(set(findings), key=Finding.sort_key)
    if format == "json":
        print(
            json.dumps({"examples": examples, "findings": [_record(item) for item in ordered]}, indent=2), file=stream
        )
    else:
        colour = _wants_colour(stream)
        for finding in ordered:
            print(_annotation(finding) if format == "github" else as_text(finding, colour), file=stream)
    if counted and (format != "json" or not examples):
        print(_summary(ordered, examples), file=sys.stderr if format == "json" else stream)


def _wants_colour(stream: TextIO) -> bool:
    if os.environ.get("NO_COLOR") or os.environ.get("FORCE_COLOR"):
        return not os.environ.get("NO_COLOR")
    # Of Windows consoles, only Windows Terminal is sure to understand the codes.
    return stream.isatty() and os.environ.get("TERM") != "dumb" and (os.name != "nt" or "WT_SESSION" in os.environ)


def _record(finding: Finding) -> dict[str, object]:
    fields = ("line", "column", "severity", "code", "rule", "message", "hint")
    return {"path": short_path(finding.path)} | {name: getattr(finding, name) for name in fields}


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
    roots = [folder for folder in path.parents if (folder / ".git").exists()]
    roots += [Path(workspace).resolve()] if (workspace := os.environ.get("GITHUB_WORKSPACE")) else []
    inside = (path.relative_to(root) for root in roots if path.is_relative_to(root))
    return next(inside, Path(short_path(name))).as_posix()


def _summary(findings: list[Finding], examples: int) -> str:
    counts = Counter(finding.severity for finding in findings)
    found = ", ".join(plural(counts[severity], severity) for severity in Severity if counts[severity])
    if not examples:
        return "No examples found" + (f": {found}." if found else ", so nothing was checked.")
    return f"Checked {plural(examples, 'example')}: {found or 'no findings'}."
