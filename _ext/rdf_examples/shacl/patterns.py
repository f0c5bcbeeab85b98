"""`sh:pattern`, whose regular expressions are XPath's."""

from __future__ import annotations

import re
import warnings
from functools import cache

_FLAGS = {"i": re.IGNORECASE, "m": re.MULTILINE, "s": re.DOTALL, "x": 0, "q": 0}
# An escape, a class with any class that is subtracted from it, or white space.
_PART = re.compile(r"\\.|\[(?:\\.|[^\]\\])*\]+|[ \t\r\n]", re.DOTALL)


class BadPattern(Exception):
    pass


@cache
def compiled(pattern: str, flags: str = "") -> re.Pattern[str]:
    """Published shapes also have what is Perl's and no XPath, such as (?i). That means what it does in Perl."""
    from elementpath.regex import RegexError, translate_pattern  # Slow to import, and few shapes have a pattern.

    if unknown := sorted(set(flags) - _FLAGS.keys()):
        raise BadPattern(f"there is no flag {unknown[0]}; the flags are i, m, s, x and q")
    options = sum(_FLAGS[flag] for flag in set(flags))
    if "q" in flags:
        return re.compile(re.escape(pattern), options)
    if "x" in flags:
        pattern = _PART.sub(lambda part: part[0] if part[0].strip() else "", pattern)
    try:
        # The translator gives these their XPath meaning only inside a class.
        bracketed = _PART.sub(
            lambda part: f"[{part[0]}]" if part[0] in (r"\w", r"\W", r"\s", r"\S") else part[0], pattern
        )
        try:
            pattern = translate_pattern(bracketed, options)
        except RegexError:
            if "-[" in pattern or "\\p" in pattern.lower():
                raise
        with warnings.catch_warnings(action="ignore"):
            return re.compile(pattern, options)
    except (RegexError, re.error, OverflowError, RecursionError, ValueError) as error:
        raise BadPattern(str(error)) from error
