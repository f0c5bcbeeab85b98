"""The links between the classes of a profile."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...rdf.triples import is_iri
from ...shacl.profile.reading import Profile
from ...shacl.profile.sections import Bounds, ProfileSection, PropertyRow, shown_items
from ...shacl.shape import SHAPE_LISTS, Shape


class Arrow(NamedTuple):
    """A link from the section that has the `row`. With no row, the source extends the target."""

    source: ProfileSection
    # A section, or the IRI of a class that has none.
    target: ProfileSection | str
    row: PropertyRow | None = None
    # Whether its count is also that of other arrows.
    is_shared: bool = False

    @property
    def ends(self) -> tuple[ProfileSection, ProfileSection] | None:
        """Return the sections to join with a line, or None. A line would make a forbidden link look allowed."""
        if isinstance(self.target, str) or (self.row and self.row.bounds.most == 0):
            return None
        return self.source, self.target


def is_a_kind(section: ProfileSection) -> bool:
    """Tell whether a section is for a class or a shape, and not for a target such as the subjects of a property."""
    return bool(section.iri or not section.target)


def arrows_of(profile: Profile) -> list[Arrow]:
    of_classes = {shape for section in profile.sections if section.iri for row in section.rows for shape in row.shapes}
    known, found = set(profile.sections), []
    for section in profile.sections:
        found += [Arrow(section, base) for base in section.extends if base in known]
        for row in section.rows:
            # A shape with several targets is drawn at its class.
            if is_a_kind(section) or not of_classes.issuperset(row.shapes):
                others = _all_of([_values(profile, shape, set()) for shape in row.shapes]).others
                targets: list[ProfileSection | str] = [*(item for item in row.leads_to if item in known)]
                targets += dict.fromkeys(others)
                is_shared = len(targets) > 1 and row.shown_bounds not in (Bounds(), Bounds(0, 0))
                found += [Arrow(section, target, row, is_shared) for target in targets]
    return found


class _ValueClasses(NamedTuple):
    has_section: bool
    # The classes that have no section.
    others: list[str]


def _all_of(parts: Sequence[_ValueClasses]) -> _ValueClasses:
    """Combine constraints that all apply. If any leads to a section, classes with no section need no arrow."""
    described = [part for part in parts if part.has_section]
    return _any_of(described or parts)


def _any_of(parts: Sequence[_ValueClasses]) -> _ValueClasses:
    return _ValueClasses(any(part.has_section for part in parts), [name for part in parts for name in part.others])


def _values(profile: Profile, shape: Shape, seen: set[Shape]) -> _ValueClasses:
    """Return the classes that a shape's values may have, following the same constraints as `Row.leads_to`."""
    seen.add(shape)
    parts = []
    for name, value in shape.constraints:
        if name == "class" and is_iri(value):
            has_section = ("targetClass", value) in profile.by_target
            parts.append(_ValueClasses(has_section, [] if has_section else [str(value)]))
        nodes = shown_items(shape, name, value, profile.wording.shapes) if name in SHAPE_LISTS else []
        nodes = [value] if name == "node" else nodes
        nodes = [shape.value("qualifiedValueShape") or ""] if name == "qualifiedMinCount" else nodes
        inner = [
            _ValueClasses(True, []) if other in profile.by_shape else _values(profile, other, seen)
            for other in map(profile.wording.shapes.__getitem__, nodes)
            if other in profile.by_shape or not (other.path or other in seen)
        ]
        parts.append(_all_of(inner) if name == "and" else _any_of(inner))
    return _all_of(parts)
