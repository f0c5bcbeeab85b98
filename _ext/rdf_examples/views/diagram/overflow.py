"""Shorten a card that has too many values or rows. What is left out is counted, and listed on hover."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from itertools import groupby, islice

from ...labels import Labels
from .cards import CardRow, Text, TextKind

MAX_VALUES = 6
MAX_ROWS = 24
_NUMBERED = re.compile(r"(.*?)([0-9]{1,9})(\D*)")


def in_series(texts: list[Text], labels: Labels) -> list[Text]:
    """Return the first few values, with three or more cards that are numbered consecutively on one line."""

    def series(entry: tuple[int, Text]) -> Hashable:
        index, text = entry
        match = _NUMBERED.fullmatch(text.full) if text.kind == TextKind.NAMED else None
        return (match[1], int(match[2]) - index, match[3]) if match else index

    found: list[tuple[Text, int]] = []
    for _, group in groupby(enumerate(texts), series):
        run = [text for _, text in group]
        if len(run) < 3:
            found += [(text, 1) for text in run]
        else:
            words = labels.gettext("{first} to {last}", first=run[0].shown, last=run[-1].shown)
            found.append((Text(words, and_more(run, labels).full), len(run)))
    if len(found) <= MAX_VALUES:
        return [text for text, _ in found]
    hidden = texts[sum(count for _, count in found[: MAX_VALUES - 1]) :]
    return [*(text for text, _ in found[: MAX_VALUES - 1]), and_more(hidden, labels)]


def first_few(values: list[Text], labels: Labels) -> list[Text]:
    shown = MAX_VALUES - 1
    return values if len(values) <= MAX_VALUES else [*values[:shown], and_more(values[shown:], labels)]


def rows_within_limit(rows: list[CardRow], labels: Labels, *, is_list: bool) -> list[CardRow]:
    """Replace the rows past the limit with a count. Insets have their own limit, and a gap is always shown."""
    limit = MAX_VALUES * 2 if is_list else MAX_ROWS
    plain = [index for index, row in enumerate(rows) if not row.inset and row.values[-1].kind != TextKind.GAP]
    if len(plain) <= limit:
        return rows
    past = {index: rows[index] for index in plain[limit - 1 :]}
    hidden = [row.values[0] if is_list else row.label for row in past.values()]
    kept = [row for index, row in enumerate(rows) if index not in past]
    return [*kept, CardRow(Text("", ""), [and_more(hidden, labels)])]


def and_more(hidden: Sequence[Text], labels: Labels) -> Text:
    listed = [text.shown for text in islice(hidden, 60)]
    if rest := len(hidden) - len(listed):
        listed.append(labels.ngettext("and {count} other: see the Turtle", "and {count} others: see the Turtle", rest))
    return Text(labels.gettext("and {count} more", count=len(hidden)), "\n".join(listed), TextKind.MORE)
