"""Write each example's downloads and the index of them all, and remove what is no longer wanted."""

from __future__ import annotations

import json
from pathlib import Path

from ..files import write_if_changed
from .site import FOLDER, Result, Site

INDEX_VERSION = 1


def publish(site: Site, outdir: Path) -> None:
    index = {"version": INDEX_VERSION, "examples": [_index_entry(site, result) for result in site]}
    wanted = {outdir / FOLDER / "index.json": (json.dumps(index, indent=2, ensure_ascii=False) + "\n").encode()}
    if site.analyser.rulebook.shapes:
        wanted[outdir / FOLDER / "shapes.ttl"] = site.analyser.rulebook.as_turtle().encode()
    for result in site:
        texts = _downloads(site, result)
        wanted |= {outdir / path: texts[view].encode() for view, path in result.files.items()}
    for path, data in wanted.items():
        write_if_changed(path, data)
    for path in sorted((outdir / FOLDER).rglob("*"), reverse=True):
        if path.is_dir():
            if not any(path.iterdir()):
                path.rmdir()
        elif path not in wanted:
            path.unlink()


def _downloads(site: Site, result: Result) -> dict[str, str]:
    views = result.views
    svg = views.drawing.svg_file(site.colours) if views.drawing else ""
    return {"turtle": views.turtle_file, "jsonld": views.jsonld or "", "svg": svg}


def _index_entry(site: Site, result: Result) -> dict[str, object]:
    start = result.example.start
    return {
        "id": result.id,
        "page": result.page,
        "path": site.relative(start.path),
        "line": start.line,
        "triples": result.analysis.triples,
        "status": result.analysis.status,
        "files": result.files,
    }
