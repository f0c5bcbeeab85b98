"""What is wrong with an example: a `Fault` in its text becomes a `Finding` in a file."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from .codes import Code, Severity
from .messages import Audience, addressed
from .wording import clip, display_width, printable, short_path


class Edit(NamedTuple):
    """A replacement for `start:end` of an example's text."""

    start: int
    end: int
    text: str


@dataclass(frozen=True)
class Fault:
    """A problem at an offset in an example's text. It stays valid wherever that text is moved to."""

    code: str
    message: str
    start: int
    end: int
    hint: str | None = None
    severity: Severity = Severity.ERROR
    rule: str | None = None
    resource: str | None = None
    fix: tuple[Edit, ...] = ()
    expected: bool = False
    # The prefix whose declaration is at fault, or is missing.
    prefix: str | None = None
    # The namespace or the term that the hint offers in place of the author's.
    meant: str | None = None
    # The finding to report instead, if the example only reveals a fault in the shapes.
    elsewhere: Finding | None = None
    # A readable name for the rule, if its id is a hash.
    rule_name: str | None = None
    # For a rule: the part that is broken, in words that are the same for every resource.
    cause: str | None = None
    # The anchor of its row in the property tables.
    row: str | None = None
    # The subject and the property of the statement that is at fault, if they are known.
    statement: tuple[str, str] | None = field(default=None, compare=False)
    # The text that the hint offers for `start:end`. Unlike `fix` it may be a guess, so only a person can accept it.
    suggestion: str | None = field(default=None, compare=False)

    @property
    def names(self) -> tuple[str | None, ...]:
        """The names by which it can be ignored or expected."""
        return self.code, self.rule, self.rule_name


# The offset of a fault that is in an example's directive, and not in its text.
IN_DIRECTIVE = -1


def option_fault(code: Code, message: str, hint: str | None = None) -> Fault:
    return Fault(code, message, IN_DIRECTIVE, IN_DIRECTIVE, hint)


@dataclass(frozen=True)
class Finding:
    """A problem at the file, line and column that the author must edit."""

    path: str
    line: int
    column: int
    severity: Severity
    code: str
    message: str
    hint: str | None = None
    rule: str | None = None
    source_line: str = ""
    width: int = 1
    expected: bool = False
    resource: str | None = None
    meant: str | None = None
    rule_name: str | None = None
    cause: str | None = None
    row: str | None = None
    # The fault that it was made from, if any, which has the offsets and the fix.
    fault: Fault | None = field(default=None, compare=False, repr=False)
    # In a table: the `Cell.address` of its cell.
    cell: tuple[str | None, int, int] | None = field(default=None, compare=False, repr=False)

    @property
    def names(self) -> tuple[str | None, ...]:
        return self.code, self.rule, self.rule_name

    def addressed_to(self, audience: Audience) -> Finding:
        """Return the finding with the hint that is meant for one audience."""
        return replace(self, hint=addressed(self.hint, audience) or None) if self.hint else self

    @property
    def location(self) -> str:
        return f"{printable(short_path(self.path))}:{self.line}:{self.column}"

    @property
    def headline(self) -> str:
        return f"{self.message} (rule {self.rule_name or self.rule})" if self.rule else self.message

    def __str__(self) -> str:
        return "\n".join([f"{self.location}: {self.severity}: {self.headline} [{self.code}]", *self.details()])

    def as_record(self) -> dict[str, object]:
        fields = ("line", "column", "severity", "code", "rule", "message", "hint", "resource")
        return {"path": short_path(self.path)} | {name: getattr(self, name) for name in fields}

    def sort_key(self) -> tuple[str, int, int, str, str, str, str]:
        return self.path, self.line, self.column, self.code, self.message, self.rule or "", self.hint or ""

    def details(self) -> list[str]:
        """Return the lines under the headline: the source line, a marker, and the hint."""
        gutter = " " * max(5, len(str(self.line)))
        lines = []
        if self.source_line.strip():
            before, marked, after = _window(self.source_line, self.column - 1, self.width)
            lines.append(f"{self.line:>5} | {before}{marked}{after}")
            lines.append(f"{gutter} | {' ' * display_width(before)}{'^' * max(1, display_width(marked))}")
        if self.hint:
            lines.append(f"{gutter} = {self.hint}")
        return lines


_CONTEXT = 90


def _window(line: str, start: int, width: int) -> tuple[str, str, str]:
    """Return the text before, in and after the marked span, shortened and escaped for printing."""
    before, marked, after = line[:start].ljust(start), line[start : start + width], line[start + width :]
    if len(before) > _CONTEXT:
        before = "…" + before[-_CONTEXT // 2 :]
    if len(after) > _CONTEXT:
        after = after[: _CONTEXT // 2] + "…"
    return (
        printable(before.replace("\t", "    ")),
        clip(marked.replace("\t", "    "), _CONTEXT),
        printable(after.replace("\t", "    ")),
    )
