"""Format a finding as a compiler would, with or without colour."""

from .codes import Severity
from .finding import Finding

_COLOURS = {Severity.ERROR: "1;31", Severity.WARNING: "1;33", Severity.NOTE: "1;36"}


def as_text(finding: Finding, colour: bool = False) -> str:
    if not colour:
        return str(finding)

    def paint(text: str, style: str) -> str:
        return f"\x1b[{style}m{text}\x1b[0m"

    style = _COLOURS[finding.severity]
    headline = f"{paint(finding.location + ':', '1')} {paint(f'{finding.severity}:', style)} {finding.headline}"
    details = finding.details()
    if finding.source_line.strip():
        margin, mark, carets = details[1].partition("^")
        details[1] = margin + paint(mark + carets, style)
    return "\n".join([f"{headline} [{finding.code}]", *details])
