"""Find where to cut a tall diagram for print, so that it runs over several pages and need not shrink."""

from __future__ import annotations

from .boxes import LINE
from .geometry import Layout

# With a legend, a part of this height fits on A4 or US Letter paper.
_PAGE = 760
_CLEARANCE = 3


def page_breaks(layout: Layout) -> list[int]:
    """Return the heights at which to cut: between cards where possible, and otherwise between two lines of text."""
    if layout.height <= _PAGE:
        return []
    placed = [(layout.corners[name][1], box) for name, box in layout.boxes.items()]
    placed += [(route.label_corner[1], box) for route, box in zip(layout.routes, layout.labels, strict=True)]
    boxes = [(top - _CLEARANCE, top + box.height + _CLEARANCE) for top, box in placed if box.runs]
    texts = [(top + run.y, top + run.y + LINE * len(run.lines)) for top, box in placed for run in box.runs]
    cuts = [0]
    while layout.height - cuts[-1] > _PAGE:
        heights = range(cuts[-1] + _PAGE, cuts[-1] + _PAGE // 3, -1)
        free = (y for spans in (boxes, texts) for y in heights if not any(top < y < bottom for top, bottom in spans))
        cuts.append(next(free, heights[0]))
    return cuts[1:]
