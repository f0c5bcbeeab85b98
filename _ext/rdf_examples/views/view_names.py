"""The names that `:views:` takes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..findings import Code, Fault, Message, clip, option_fault
from ..plugins import BUILT_IN_VIEWS

_ALIASES = {"ttl": "turtle", "json-ld": "jsonld", "svg": "diagram"}


def chosen_views(written: Sequence[str], added: Iterable[str] = ()) -> list[str]:
    """Return the names of the views in the author's order, or all the views if the author names none."""
    names = (name.lower() for word in written for name in word.split(",") if name)
    return list(dict.fromkeys(_ALIASES.get(name, name) for name in names)) or [*BUILT_IN_VIEWS, *added]


def unknown_views(written: Sequence[str], added: Iterable[str]) -> list[Fault]:
    known = [*BUILT_IN_VIEWS, *added]
    hint = f"the views are: {', '.join(known)}"
    unknown = (name for name in chosen_views(written) if name not in known)
    messages = (Message("there is no view called {name}", name=clip(name)) for name in unknown)
    return [option_fault(Code.INVALID_OPTION, message, hint) for message in messages]
