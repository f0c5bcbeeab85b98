"""The names that `:views:` takes."""

from __future__ import annotations

from collections.abc import Sequence

from ..findings import Code, Fault, clip, option_fault

BUILT_IN = ("turtle", "jsonld", "diagram")
_ALIASES = {"ttl": "turtle", "json-ld": "jsonld", "svg": "diagram"}


def chosen_views(written: Sequence[str]) -> list[str]:
    """In the author's order; all of them if the author does not say."""
    names = (name.lower() for word in written for name in word.split(",") if name)
    return list(dict.fromkeys(_ALIASES.get(name, name) for name in names)) or list(BUILT_IN)


def unknown_views(written: Sequence[str]) -> list[Fault]:
    hint = f"the views are: {', '.join(BUILT_IN)}"
    unknown = (name for name in chosen_views(written) if name not in BUILT_IN)
    return [option_fault(Code.INVALID_OPTION, f"there is no view called {clip(name)}", hint) for name in unknown]
