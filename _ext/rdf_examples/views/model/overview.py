"""Choose what the `:overview:` of a model shows: only the named classes, and each link between them once."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...settings import Settings
from ...shacl.paths import Path
from ...shacl.profile.sections import ProfileSection
from ..diagram.links import find_links
from .arrows import Arrow


def overview_arrows(arrows: Sequence[Arrow], named: Sequence[ProfileSection], settings: Settings) -> list[Arrow]:
    """Return the allowed links between the named classes, or between all classes if none is named.

    Two classes may each have a row for the same link, as with "has member" and "member of". That is one arrow.
    """
    allowed = [arrow for arrow in arrows if arrow.ends and (not named or all(end in named for end in arrow.ends))]
    kept: dict[object, Arrow] = {}
    for arrow in sorted(allowed, key=lambda arrow: _points_back(arrow, settings)):
        steps = frozenset(arrow.row.path.steps() if arrow.row else ())
        from_other_end = arrow.target, arrow.source, frozenset(step.inverse() for step in steps)
        if not steps or from_other_end not in kept:
            kept[arrow.source, arrow.target, steps] = arrow
    chosen = set(kept.values())
    return [arrow for arrow in allowed if arrow in chosen]


def naming_steps(path: Path) -> Iterator[Path]:
    """Yield the steps that name an arrow: those that the class states itself, or else the incoming ones."""
    steps = list(path.steps())
    yield from [step for step in steps if step.operator == ">"] or steps


def _points_back(arrow: Arrow, settings: Settings) -> bool:
    """Tell whether an arrow follows an incoming property, or one that leads to a parent or a previous item."""
    if not arrow.row:
        return False
    step = next(naming_steps(arrow.row.path))
    [link] = find_links([("source", step.predicate, "target")], settings.parent_properties, settings.next_properties)
    return step.operator == "^" or link.first == "target"
