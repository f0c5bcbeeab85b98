"""Turn the text of a cell into terms. Whatever cannot be one is reported, and never reaches the Turtle."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import TypeVar

from ..checks.terms import TermCheck
from ..findings import Code, Finding, Message, Severity, advice, clip
from ..findings.spelling import nearest
from ..formats.tables.cells import Cell
from ..formats.tables.table import key
from ..formats.turtle import Role, Use
from ..formats.turtle.resolver import iri_problem
from ..formats.turtle.tokens import Token
from ..rdf.iris import SH
from ..rdf.well_known import OTHER_MEANINGS, WELL_KNOWN
from ..vocabularies import Catalogue
from ..vocabularies.table import TermKind
from .prefixes import Namespace, is_not, is_prefix
from .writing import Written

Meaning = TypeVar("Meaning")

_FEW = 10
_WHOLE_IRI = re.compile(r"<.*>|[A-Za-z][\w+.-]*://.*|(urn|info|tag|mailto|tel|ark|doi):.*", re.DOTALL)
_NAME = re.compile(r"([^\W\d_][\w.-]*)?:\S*")
_PLAIN_LOCAL_NAME = re.compile(r"\w([\w.-]*[\w-])?", re.ASCII)
_PREFIXES = advice("rdf_prefixes", command="--prefix")
_HOW_TO_DECLARE = Message("declare it in a table with the columns prefix and namespace, or with {way}", way=_PREFIXES)


def looks_like_an_iri(text: str) -> bool:
    return bool(_WHOLE_IRI.fullmatch(text) or _NAME.fullmatch(text))


def words_of(cell: Cell) -> list[str]:
    """Split a cell whose values have no spaces into its alternatives. A comma within a whole IRI is part of it."""
    found: list[str] = []
    for word in re.findall(r"[^\s|]+", cell.text):
        word = word.strip(",;")
        found += re.split(r"[,;](?=<?\w+://)" if _WHOLE_IRI.fullmatch(word) else "[,;]", word)
    return [word for word in dict.fromkeys(found) if word and word.lower() != "or"] or [cell.text]


class TermReader:
    """Reads the terms of one table, and collects its findings."""

    def __init__(self, declared: Mapping[str, Namespace], catalogue: Catalogue) -> None:
        self.findings: list[Finding] = []
        self.declared = declared
        self.known = {prefix: Namespace(iri) for prefix, iri in WELL_KNOWN.items()} | dict(declared)
        # The prefixes that the Turtle declares.
        self.used = {"sh": Namespace(SH)}
        self._check = TermCheck(catalogue, {name: item.iri for name, item in declared.items()})
        self._catalogue = catalogue
        self._remarked: set[str] = set()
        # By column: the cells with a word where an IRI belongs.
        self._plain_words: dict[str, dict[Cell, str]] = {}

    def all_findings(self) -> Iterator[Finding]:
        """Yield the findings. A profile for XML or JSON has plain words in every row, which are reported once."""
        yield from self.findings
        hint = "write a name with a prefix, such as dcterms:title or xsd:date, or a full IRI"
        for cells in self._plain_words.values():
            words = list(cells.items())
            others = f", nor are {len(words) - 1} more cells below it" if len(words) > _FEW else ""
            for cell, text in words[:1] if others else words:
                yield cell.finding(is_not(text, Message("an IRI{others}", others=others)), hint, Code.INVALID_IRI)

    def plain_word_cells(self) -> Iterator[Cell]:
        return (cell for cells in self._plain_words.values() for cell in cells)

    def fault(self, cell: Cell, message: str, hint: str | None = None, code: str = Code.INVALID_SHAPE) -> None:
        self.findings.append(cell.finding(message, hint, code))

    def choice(self, cell: Cell, meanings: Mapping[str, Meaning], usual: str, text: str = "") -> Meaning | None:
        """Return the meaning of a keyword, or report that it has none."""
        text = text or cell.text
        if (word := key(text.removeprefix("sh:"))) in meanings and not text.startswith("-"):
            return meanings[word]
        self.fault(cell, is_not(text, usual))
        return None

    def name(self, prefix: str, local: str, namespace: Namespace, cell: Cell | None = None) -> Written:
        iri = namespace.iri + local
        is_short = _PLAIN_LOCAL_NAME.fullmatch(local) and self.used.setdefault(prefix, namespace).iri == namespace.iri
        return Written(f"{prefix}:{local}" if is_short else f"<{iri}>", cell, iri)

    def own(self, prefix: str, local: str) -> Written:
        """Return a well-known term that we add, whatever the table means by its prefix."""
        iri, known = WELL_KNOWN[prefix], self.known[prefix]
        return self.name(prefix, local, known) if known.iri == iri else Written(f"<{iri}{local}>", None, iri + local)

    def iri(self, cell: Cell, text: str) -> Written | None:
        prefix, colon, local = text.partition(":")
        if colon and prefix in self.known and not local.startswith("//"):
            self._note_guess(cell, prefix)
            found = self.name(prefix, local, self.known[prefix], cell)
        elif _WHOLE_IRI.fullmatch(text):
            iri = text.removeprefix("<").removesuffix(">")
            found = Written(f"<{iri}>", cell, iri)
        elif colon and is_prefix(prefix):
            self._undeclared(cell, prefix)
            return None
        else:
            self._plain_words.setdefault(cell.heading, {}).setdefault(cell, text)
            return None
        if problem := iri_problem(found.iri):
            self.fault(cell, is_not(text, "an IRI"), clip(problem, 200), Code.INVALID_IRI)
            return None
        return found

    def term(self, cell: Cell, text: str, role: Role) -> Written | None:
        """Return a term, unless its vocabulary lacks it: valid data would then fail. Lesser faults are found later."""
        if not (found := self.iri(cell, text)):
            return None
        token = Token("iri" if found.text.startswith("<") else "name", found.text, 0)
        fault = self._check.fault(Use(token, found.iri, role, None), found.iri)
        if fault and fault.severity == Severity.ERROR:
            hint = fault.hint if fault.meant or fault.code != Code.WRONG_ROLE else None
            self.fault(cell, fault.message, hint, fault.code)
            return None
        return found

    def is_datatype(self, iri: str) -> bool:
        term = self._catalogue.definition(iri)
        return bool(term and term.kind == TermKind.DATATYPE)

    def all_of(self, cell: Cell, role: Role) -> list[Written]:
        """Return a cell's terms, or none if one is faulty, since the others alone would allow less than was meant."""
        return all_or_none([self.term(cell, word, role) for word in words_of(cell)])

    def _undeclared(self, cell: Cell, prefix: str) -> None:
        if prefix not in self._remarked:
            self._remarked.add(prefix)
            hint = _HOW_TO_DECLARE
            if meant := nearest(prefix, self.known):
                hint = Message("did you mean {meant}:? If not, {declare}", meant=meant, declare=hint)
            template = "the prefix {prefix}: is not declared, so each cell that uses it is left out"
            self.fault(cell, Message(template, prefix=clip(prefix)), hint, Code.UNDECLARED_PREFIX)

    def _note_guess(self, cell: Cell, prefix: str) -> None:
        if prefix in OTHER_MEANINGS and prefix not in self.declared and prefix not in self._remarked:
            self._remarked.add(prefix)
            template = "{prefix}: is taken as <{usual}>, and not as <{other}>"
            message = Message(template, prefix=prefix, usual=WELL_KNOWN[prefix], other=OTHER_MEANINGS[prefix])
            hint = Message("a table of prefixes, or {setting}, can declare it", setting=_PREFIXES)
            self.findings.append(cell.finding(message, hint, Code.UNDECLARED_PREFIX, Severity.NOTE))


def all_or_none(found: list[Written | None]) -> list[Written]:
    return [] if None in found else list(filter(None, found))
