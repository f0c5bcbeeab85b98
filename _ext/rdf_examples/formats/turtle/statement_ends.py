"""Tell where each statement of a text starts and ends, many times faster than reading it."""

from __future__ import annotations

import re

# The text may be faulty, so a quote or a bracket that is not closed is skipped, for the reader to report.
# A statement that touches the one before it is taken for a part of that one.
_PATTERN = r"""
    GAP*+ (?:
        (?P<directive>
            (?: (?:@prefix GAP*+ | (?i:prefix) GAP++) (?P<prefix>[^\s:]*+:) | @base | (?i:base) )
            GAP*+ <(?P<iri>[^>\s]*+)> (?:GAP*+ \.)?
        )
      | (?= (?P<subject> <[^>\s]*+> | (?:[^\s<\#\\\[(]++|\\.)*+ ) )
        (?:
            [^."'<\#\\]++ | <[^>\s]*+> | \#[^\r\n]*+ | \\.
          | (?! \.(?:[\s\#@]|\Z) | (?<=[\s>"'\])]) \.(?i:prefix|base)[\s<] ) \.
          | STRING | ["'<]
        )*+ \.
    )"""
STRING = r"""
    \"\"\"(?:[^"\\]++|\\.|"(?!""))*+\"\"\" | '''(?:[^'\\]++|\\.|'(?!''))*+'''
  | "(?:[^"\\\n]++|\\.)*+" | '(?:[^'\\\n]++|\\.)*+'
"""
_PATTERN = _PATTERN.replace("GAP", r"(?:\s++|\#[^\r\n]*+)").replace("STRING", STRING)
_FLAGS = re.VERBOSE | re.DOTALL | re.ASCII
# The subject of a statement that starts with a bracket is empty.
STATEMENT = re.compile(_PATTERN, _FLAGS)
STATEMENT_IN_BYTES = re.compile(_PATTERN.encode(), _FLAGS)
