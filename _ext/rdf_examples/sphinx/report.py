"""Findings as Sphinx warnings."""

from __future__ import annotations

from collections.abc import Iterable

from sphinx.util import logging

from ..text.findings import Finding, Severity

logger = logging.getLogger("rdf_examples")


class _Report(str):
    """Sphinx appends " [rdf.code]" to a warning. It belongs on the first line, where tools look for it."""

    def __add__(self, suffix: str) -> str:
        headline, newline, details = str(self).partition("\n")
        return headline + suffix + newline + details


def report(findings: Iterable[Finding]) -> None:
    # A file that several pages include is reported once.
    for finding in sorted(set(findings), key=Finding.sort_key):
        if finding.expected:
            continue
        text = _Report("\n".join([finding.headline, *finding.details()]))
        if finding.severity == Severity.NOTE:
            logger.info("%s", f"{finding.location}: note: " + (text + f" [rdf.{finding.code}]"))
        else:
            log = logger.error if finding.severity == Severity.ERROR else logger.warning
            log(text, location=finding.location, type="rdf", subtype=finding.code)
