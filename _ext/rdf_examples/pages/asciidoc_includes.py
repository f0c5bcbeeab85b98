"""Find the file and the lines that an AsciiDoc `include::` names, also by an Antora resource ID."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from .asciidoc_attributes import REFERENCE, read_yaml
from .blocks import NotFollowed
from .includes import Line, folder_with

INCLUDE = re.compile(r"include::([^\s\[][^\[]*)\[(.*)\]\s*")
_RESOURCE_ID = re.compile(r"(?:([^@:$]+)@)?(?:(?:([^@:$]+):)?([^@:$]*):)?(?:(\w+)\$)?([^:$]+)")
# Antora's older way to name a family.
_FAMILY_FOLDER = re.compile(r"^\{(example|partial|attachment)sdir\}/")
_TAG = re.compile(r"\b(tag|end)::(\S+?)\[\](?=\s|$)")


def target_path(target: str, source: Path) -> Path:
    """Return the file that a target means in the file `source`. Raises OSError."""
    component = folder_with(["antora.yml"], source)
    target = _FAMILY_FOLDER.sub(r"\1$", target) if component else target
    if unknown := REFERENCE.search(target):
        raise NotFollowed(f"the attribute {unknown[2]} is not defined")
    if "://" in target:
        raise NotFollowed("URLs are never fetched")
    resource = _RESOURCE_ID.fullmatch(target)
    if not resource or not any(resource.groups()[:4]):
        return source.parent / target
    version, name, module, family, file = resource.groups()
    if not component or not source.is_relative_to(component / "modules"):
        raise NotFollowed("the page is not in a module of an Antora component")
    descriptor = read_yaml(component / "antora.yml")
    own = descriptor if isinstance(descriptor, dict) else {}
    if name not in (None, own.get("name")) or version not in (None, own.get("version")):
        raise NotFollowed("it is in another Antora component or version")
    module = module or ("ROOT" if name else source.relative_to(component).parts[1])
    return component / "modules" / module / f"{family or 'page'}s" / file


def selected(lines: Sequence[Line], options: Mapping[str, str]) -> list[Line]:
    """Return the lines that the options `lines`, `tag` or `tags` select. Raises OSError."""
    if ranges := options.get("lines"):
        return _numbered(lines, re.split(r"\s*[;,]\s*", ranges))
    if tags := options.get("tag") or options.get("tags"):
        return _tagged(lines, {tag.lstrip("!"): tag[0] != "!" for tag in re.split(r"\s*[;,]\s*", tags) if tag})
    return list(lines)


def _numbered(lines: Sequence[Line], ranges: Sequence[str]) -> list[Line]:
    numbers: set[int] = set()
    for written in filter(None, ranges):
        if not (found := re.fullmatch(r"([0-9]{1,9})(\.\.(?:-1|([0-9]{1,9}))?)?", written)):
            raise OSError(0, "write its lines as in lines=1..5;8")
        last = int(found[3] or len(lines)) if found[2] else int(found[1])
        numbers.update(range(int(found[1]), min(last, len(lines)) + 1))
    if not (taken := [line for line in lines if line.place.line in numbers]):
        raise OSError(0, "it has no such lines")
    return taken


def _tagged(lines: Sequence[Line], wanted: Mapping[str, bool]) -> list[Line]:
    """Return the lines of the wanted regions. `*` stands for every tag, and `**` for every line."""
    takes_untagged = wanted.get("**", not any(wanted.values()))
    taken, seen, regions = [], {"*", "**"}, [takes_untagged]
    for line in lines:
        mark = _TAG.search(line.text)
        if not mark:
            taken += [line] if regions[-1] else []
        elif mark[1] == "tag":
            seen.add(mark[2])
            is_in_excluded = len(regions) > 1 and not regions[-1]
            regions.append(wanted.get(mark[2], not is_in_excluded and wanted.get("*", regions[-1])))
        elif len(regions) > 1:
            regions.pop()
    if missing := [tag for tag, is_wanted in wanted.items() if is_wanted and tag not in seen]:
        raise OSError(0, f"it has no tag {missing[0]!r}")
    return taken
