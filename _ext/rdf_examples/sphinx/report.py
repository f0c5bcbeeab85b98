"""Findings as Sphinx warnings."""

from __future__ import annotations

from sphinx.util import logging

from ..findings import Severity
from ..project.project import Report

logger = logging.getLogger("rdf_examples")


def log_report(report: Report, *, show_codes: bool) -> None:
    """Log a report. The code is part of the text, because Sphinx would put a warning's type after its last line."""
    for finding in report.findings:
        is_note = finding.severity == Severity.NOTE
        code = f" [rdf.{finding.code}]" if show_codes or is_note else ""
        text = "\n".join([finding.headline + code, *finding.details()])
        if is_note:
            logger.info("%s: note: %s", finding.location, text)
        else:
            log = logger.error if finding.severity == Severity.ERROR else logger.warning
            log("%s", text, location=finding.location)
    for item in report.not_checked:
        logger.info("RDF: %s", item.as_text())
