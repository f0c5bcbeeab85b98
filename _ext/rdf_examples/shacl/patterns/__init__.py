"""`sh:pattern`, whose regular expressions are XPath's."""

from __future__ import annotations

import re
import warnings
from functools import cache

from .automaton import TooSlow
from .classes import BadPattern
from .matcher import Matcher
from .syntax import in_python

__all__ = ["BadPattern", "TooSlow", "compiled"]

_FLAGS = {"i": re.IGNORECASE, "m": re.MULTILINE, "s": re.DOTALL, "x": 0, "q": 0}


@cache
def compiled(pattern: str, flags: str = "") -> Matcher:
    if unknown := sorted(set(flags) - _FLAGS.keys()):
        raise BadPattern(f"there is no flag {unknown[0]}; the flags are i, m, s, x and q")
    try:
        with warnings.catch_warnings(action="ignore"):
            return Matcher(in_python(pattern, flags), sum(_FLAGS[flag] for flag in set(flags)))
    except re.error as error:  # Its position is in the translation, which the author never sees.
        raise BadPattern(error.msg) from error
    except (OverflowError, RecursionError, ValueError) as error:
        raise BadPattern(str(error)) from error
