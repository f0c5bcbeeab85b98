"""Which rows of a profile some data uses, and which row a result is about."""

from __future__ import annotations

from collections.abc import Sequence

from ...rdf.triples import Term
from ..evaluator import Evaluator
from ..results import FAIL, Result
from .reading import Profile
from .sections import Section


def rows_used(profile: Profile, evaluator: Evaluator) -> frozenset[str]:
    """The anchors of the rows for which a resource has a value."""
    targets = ((section, target) for section in profile.sections for target in section.targets)
    queue = [(section, node) for section, target in targets for node in evaluator.target(target)]
    seen, used = set(queue), set()

    def follow(section: Section, node: Term) -> None:
        if not section.targets and (section, node) not in seen:
            seen.add((section, node))
            # Of alternatives, only one that the value fits.
            if evaluator.verdict(section.shapes[0], node) != FAIL:
                queue.append((section, node))

    for section, node in queue:
        for base in section.extends:
            follow(base, node)
        for row in section.rows:
            for value in evaluator.data.values(node, row.path):
                used.add(row.anchor)
                for other in row.leads_to:
                    follow(other, value)
    return frozenset(used)


def row_broken(profile: Profile, evaluator: Evaluator, chain: Sequence[Result]) -> str | None:
    """The anchor of the row of the innermost result that has one."""
    for result in reversed(chain):
        sections = profile.by_shape.get(result.origin.shape, [])
        own = [item for item in sections if item.target and result.origin.focus in evaluator.target(item.target)]
        shapes = (result.shape, result.origin.through)
        rows = (row for section in own or sections for row in section.rows)
        if row := next((row for row in rows if any(shape in row.shapes for shape in shapes)), None):
            return row.anchor
    return None
