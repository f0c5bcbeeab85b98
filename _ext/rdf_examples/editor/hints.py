"""A hint as a reader of the site needs it. They have no conf.py, no command and no directive to change."""

from __future__ import annotations

import re

# A setting, a flag, an option, or the markup around a block. Going by the words covers the hints of plug-ins too.
_FOR_THE_OWNER = re.compile(r"(?<![^\s(])(rdf_[a-z_]+(?![\w:])|--[a-z]{2}|:[a-z-]+:(?!\S)|rdf-skip|make the block)")
_ASIDE = re.compile(r" \([^()]*\)")
_BETWEEN_CLAUSES = re.compile(r"(; |, or | Or, )")
# What a reader can do in place of changing a setting.
_INSTEAD = {"--context ": "choose a copy of it from your device, or put the context itself into the text"}


def for_a_reader(hint: str | None) -> str | None:
    if not hint or not _FOR_THE_OWNER.search(hint):
        return hint
    if instead := next((words for flag, words in _INSTEAD.items() if flag in hint), None):
        return instead
    parts = _BETWEEN_CLAUSES.split(_ASIDE.sub(lambda aside: "" if _FOR_THE_OWNER.search(aside[0]) else aside[0], hint))
    kept = ""
    for joint, clause in zip(["", *parts[1::2]], parts[::2], strict=True):
        if not _FOR_THE_OWNER.search(clause):
            kept += joint + clause if kept else clause
    return kept or None
