"""Format a finding as a compiler would, with or without colour."""

from collections.abc import Sequence

from .codes import Severity
from .finding import Finding
from .wording import printable, short_path

_COLOURS = {Severity.ERROR: "1;31", Severity.WARNING: "1;33", Severity.NOTE: "1;36"}
# The other places of a cause get this many lines. A line ends once it has this many characters.
_LINES, _WIDTH = 2, 100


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


def other_places(others: Sequence[Finding]) -> list[str]:
    """Return the lines that say how often a finding's cause occurs, and where else. A line names each file once."""
    lines, path, shown = [f"      = {len(others) + 1:,} times in all; also at"], None, 0
    for finding in others:
        place = f"{finding.line}:{finding.column}"
        in_full = f"{printable(short_path(finding.path))}:{place}"
        text = place if finding.path == path else in_full
        if shown and len(lines[-1]) + len(text) > _WIDTH:
            if len(lines) == _LINES:
                break
            lines[-1] += ","
            lines.append(f"        {in_full}")
        else:
            lines[-1] += f", {text}" if shown else f" {text}"
        path, shown = finding.path, shown + 1
    if shown < len(others):
        lines[-1] += f" and {len(others) - shown:,} more (--format json lists them all)"
    return lines
