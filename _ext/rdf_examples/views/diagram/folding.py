"""Bring a tree within the limit on cards: fold each run of similar rows into one card, and only then cut."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Hashable
from dataclasses import dataclass, field, replace
from itertools import groupby

from .tree import Tree

# How many rows of a run are shown before the fold, in the order tried. The run's last row is shown too.
_SHOWN = (3, 1)
# Resources with at least this many similar children count as alike, whatever the exact number.
_MANY = 4


@dataclass
class Folded:
    tree: Tree
    # The name of each card that stands for a run, with the first resource of each row in it.
    runs: dict[str, list[str]] = field(default_factory=dict)
    is_cut: bool = False


def fold(
    tree: Tree, limit: int, form_of: Callable[[str], Hashable], marked: Collection[str | None], *, eagerly: bool
) -> Folded:
    """Fold runs of rows whose resources have the same form, all the way down.

    `eagerly` does so even within the limit, keeps the fewest rows, and takes no account of the number of children.
    """
    order = list(tree.in_order())
    if len(order) <= limit and not eagerly:
        return Folded(tree)
    forms: dict[Hashable, int] = {}
    likeness: dict[str, int] = {}
    with_finding: set[str] = set()
    for name in reversed(order):
        rows = [row for child in tree.children.get(name, ()) for row in tree.chain(child)]
        counts = Counter(likeness[row] for row in rows)
        form = (form_of(name), frozenset((kind, 1 if eagerly else min(count, _MANY)) for kind, count in counts.items()))
        if name in marked or not with_finding.isdisjoint(rows):
            with_finding.add(name)
        likeness[name] = forms.setdefault(name if name in with_finding else form, len(forms))
    for shown in _SHOWN[-1:] if eagerly else _SHOWN:
        folded = _with_runs_folded(tree, likeness, shown)
        if len(kept := list(folded.tree.in_order())) <= limit:
            return folded
    wanted = sorted(kept, key=lambda name: (name not in marked, name not in with_finding))[:limit]
    runs = {name: rows for name, rows in folded.runs.items() if name in wanted}
    return Folded(_subtree(folded.tree, [name for name in kept if name in wanted]), runs, is_cut=True)


def _with_runs_folded(tree: Tree, likeness: dict[str, int], shown: int) -> Folded:
    result = Folded(Tree())
    new = result.tree

    def shortened(rows: list[str], key: Callable[[str], Hashable]) -> list[str]:
        kept = []
        for _, group in groupby(rows, key):
            run = list(group)
            if len(run) > shown + 2:
                result.runs[name := f"more {run[shown]}"] = run[shown:-1]
                run[shown:-1] = [name]
            kept += run
        return kept

    def among_siblings(name: str) -> Hashable:
        """Return a key that similar siblings share. A chain is unique, and the numbers of list items are ignored."""
        link = tree.reached_by.get(name)
        labels = [label for label in (*link.forward, *link.backward) if not label.isdigit()] if link else []
        return name if name in tree.following else (likeness[name], *labels)

    new.roots = shortened(tree.roots, among_siblings)
    queue: list[tuple[str | None, str]] = [(None, root) for root in new.roots]
    for before, head in queue:
        for place, row in enumerate(shortened(tree.chain(head), likeness.get) if head in likeness else [head]):
            if before:
                link = tree.reached_by[result.runs[row][0] if row in result.runs else row]
                new.reached_by[row] = replace(link, first=before, second=row)
                new.following |= {before: row} if place else {}
            if children := shortened(tree.children.get(row, []), among_siblings):
                new.children[row] = children
                queue += [(row, child) for child in children]
            before = row
    return result


def _subtree(tree: Tree, names: list[str]) -> Tree:
    reached_by = {name: link for name in names if (link := tree.reached_by.get(name)) and link.first in names}
    return Tree(
        [name for name in names if name not in reached_by],
        {name: [child for child in tree.children.get(name, ()) if child in names] for name in names},
        {name: tree.following[name] for name in names if tree.following.get(name) in names},
        reached_by,
    )
