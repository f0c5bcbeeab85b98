"""Findings as Sphinx warnings."""

from __future__ import annotations

from collections.abc import Iterable

from sphinx.util import logging

from ..findings import Finding, Severity
from ..settings import Settings

logger = logging.getLogger("rdf_examples")


def report(findings: Iterable[Finding], settings: Settings, *, show_codes: bool) -> None:
    """The code is written here, and not given to Sphinx as a type: Sphinx would put it after the last line."""
    # A file that several pages include is reported once.
    for finding in sorted(set(findings), key=Finding.sort_key):
        if finding.expected or settings.suppresses(*finding.names):
            continue
        is_note = finding.severity == Severity.NOTE
        code = f" [rdf.{finding.code}]" if show_codes or is_note else ""
        text = "\n".join([finding.headline + code, *finding.details()])
        if is_note:
            logger.info("%s: note: %s", finding.location, text)
        else:
            log = logger.error if finding.severity == Severity.ERROR else logger.warning
            log("%s", text, location=finding.location)
