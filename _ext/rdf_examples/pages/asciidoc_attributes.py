"""Find the values of AsciiDoc's attributes, and apply the substitutions that a listing asks for with `subs`."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any

from ..sources import files
from .includes import Line

ENTRY = re.compile(r":(!?)(\w[\w-]*)(!?):(?:[ \t]+(.*))?")
REFERENCE = re.compile(r"(\\?)\{(\w[\w-]*)\}")
_NAMED = re.compile(r"""([\w-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^,\]]*))""")
_BUILT_IN = {"empty": "", "blank": "", "sp": " ", "nbsp": " ", "zwsp": "", "lt": "<", "gt": ">", "amp": "&"}
_BUILT_IN |= {"startsb": "[", "endsb": "]", "quot": '"', "apos": "'", "plus": "+", "caret": "^", "asterisk": "*"}
# Attributes that are made of each other could otherwise double in size on every line.
_LONGEST_VALUE = 10_000
_ROLE = r"(?:\[[.\w -]+\])?"
_MARKS = {
    "quotes": (
        re.compile(rf"{_ROLE}(\*\*|##|__)(?P<text>.+?)\1", re.DOTALL),
        re.compile(rf"(?<![\w;:}}/<]){_ROLE}([*#])(?P<text>[^\s*#](?:[^\n*#]*[^\s*#])?)\1(?![\w>])"),
    ),
    "macros": (re.compile(r"\+\+\+(?P<text>.*?)\+\+\+"), re.compile(r"\bpass:[a-z,]*\[(?P<text>[^\]\n]*)\]")),
}
_SUBSTITUTIONS = {"a": ["attributes"], "q": ["quotes"], "m": ["macros"], "normal": ["attributes", *_MARKS]}


def named_options(text: str) -> dict[str, str]:
    """Return the `name=value` pairs of an attribute list."""
    return {name: (double or single or bare).strip() for name, double, single, bare in _NAMED.findall(text)}


class Attributes:
    """The attributes at the current line of a page."""

    def __init__(self, page: Path, project: Path) -> None:
        self.values = {**_BUILT_IN, "docdir": str(page.parent), "docname": page.stem}
        # Antora's values win over the page's, unless they end in "@".
        self._locked: set[str] = set()
        for folder in reversed([folder for folder in page.parents if folder.is_relative_to(project)]):
            for name, value in _of_antora(folder):
                self.set(name, value.removesuffix("@"))
                if not value.endswith("@"):
                    self._locked.add(name)
            for line in _asciidoctorconfig(folder):
                self.values["asciidoctorconfigdir"] = str(folder)
                self.enter(line)

    def set(self, name: str, value: str | None) -> None:
        if name in self._locked:
            return
        if value is None:
            self.values.pop(name, None)
        else:
            self.values[name] = self.expand(re.sub(r"^pass:[a-z,]*\[(.*)\]$", r"\1", value))[:_LONGEST_VALUE]

    def enter(self, line: str) -> None:
        """Apply a line, if it is an entry such as `:name: value` or `:name!:`."""
        if entry := ENTRY.fullmatch(line.rstrip()):
            self.set(entry[2].lower(), None if entry[1] or entry[3] else entry[4] or "")

    def expand(self, text: str) -> str:
        """Replace each reference to a known attribute. Like Asciidoctor, leave the others as they are."""
        return REFERENCE.sub(lambda ref: ref[0][1:] if ref[1] else self.values.get(ref[2].lower(), ref[0]), text)

    def holds(self, directive: str, names: str) -> bool:
        """Evaluate `ifdef` or `ifndef`. A comma between the names means any of them, and a plus sign means all."""
        are_set = [name.lower() in self.values for name in re.split(r"[,+]", names)]
        return (all(are_set) if "+" in names else any(are_set)) == (directive == "ifdef")

    def substituted(self, lines: Sequence[Line], subs: str) -> list[Line]:
        """Return the lines as a reader sees them. A changed line loses its margin, so that `--fix` leaves it alone."""
        text, wanted = "\n".join(line.text for line in lines), substitutions(subs)
        for pattern in (pattern for name in _MARKS if name in wanted for pattern in _MARKS[name]):
            text = pattern.sub(r"\g<text>", text)
        shown = (self.expand(text) if "attributes" in wanted else text).split("\n")
        pairs = zip(lines, shown, strict=False)
        return [line if new == line.text else Line(new, line.place._replace(margin=None)) for line, new in pairs]


def substitutions(subs: str) -> set[str]:
    """Return the substitutions that a value of `subs` turns on."""
    wanted: set[str] = set()
    for word in map(str.strip, subs.split(",")):
        names = _SUBSTITUTIONS.get(word.strip("+-"), [word.strip("+-")])
        wanted = wanted.difference(names) if word.startswith("-") else wanted.union(names)
    return wanted


def _asciidoctorconfig(folder: Path) -> list[str]:
    with suppress(OSError):
        return files.read(folder / ".asciidoctorconfig").text.split("\n")
    return []


def _of_antora(folder: Path) -> Iterator[tuple[str, str]]:
    """Yield the attributes of a folder's Antora playbooks and component descriptor."""
    for path in (*sorted(folder.glob("*playbook*.y*ml"), key=lambda path: len(path.name)), folder / "site.yml"):
        yield from _yaml_attributes(path)
    yield from _yaml_attributes(folder / "antora.yml")


def _yaml_attributes(path: Path) -> Iterator[tuple[str, str]]:
    with suppress(LookupError, TypeError, AttributeError):
        for name, value in read_yaml(path)["asciidoc"]["attributes"].items():
            if isinstance(value, str) and value not in ("false", "~", "null"):
                yield name.lower(), " ".join(value.split())


def read_yaml(path: Path) -> Any:
    """Return a file's strings, lists and dicts, or None if it is missing or faulty."""
    with suppress(OSError):
        return _parsed_yaml(path.read_bytes()) if path.is_file() else None
    return None


@lru_cache(maxsize=32)
def _parsed_yaml(data: bytes) -> Any:
    import yaml

    with suppress(yaml.YAMLError, RecursionError):
        return yaml.load(data, yaml.BaseLoader)
    return None
