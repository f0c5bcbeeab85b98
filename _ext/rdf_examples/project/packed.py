"""An analysis as it is kept for the length of a build: the views, which are most of it, are compressed."""

from __future__ import annotations

import pickle
import zlib
from dataclasses import dataclass, replace
from functools import lru_cache

from ..analysis.result import Analysis
from ..views.made import Views


@dataclass(frozen=True)
class Packed:
    # Without its views.
    analysis: Analysis
    # What every build needs to know of the views, even for a page that it does not write.
    classes: tuple[str, ...]
    downloads: dict[str, str]
    suffixes: tuple[str, ...]
    compressed: bytes

    @property
    def views(self) -> Views:
        return _unpack(self.compressed)


def pack(analysis: Analysis) -> Packed:
    views = analysis.views
    assert views
    downloads = {"turtle": ".ttl"}
    if views.jsonld:
        downloads["jsonld"] = ".jsonld"
    if views.drawing:
        downloads["svg"] = ".svg"
    suffixes = (*downloads.values(), *(suffix for view in views.added.values() for suffix in view.files))
    downloads |= {name: next(iter(view.files)) for name, view in views.added.items() if view.files}
    classes = views.drawing.classes if views.drawing else ()
    return Packed(replace(analysis, views=None), classes, downloads, suffixes, zlib.compress(pickle.dumps(views), 1))


@lru_cache(maxsize=1)
def _unpack(compressed: bytes) -> Views:
    views: Views = pickle.loads(zlib.decompress(compressed))
    return views
