"""Run a query on Oxigraph, for a limited time."""

from __future__ import annotations

import json
from collections.abc import Iterable
from typing import Any

from ...machine.timed_process import ask_apart
from ...rdf.oxigraph import query_engine
from ...rdf.triples import Literal, Term, Triple
from .joins import Joins
from .rewriting import name_of
from .syntax import BadQuery
from .terms import Spellings, from_json, plain

SHAPES_GRAPH = "urn:x-rdf-examples:shapes"
TOO_SLOW = "this query takes too long, and was stopped"
# In seconds, for one run: on no data, and for each statement more.
PATIENCE = 4.0
_PATIENCE_EACH = 50e-6

Row = dict[str, Term]


class Refused(BadQuery):
    def __init__(self, error: str) -> None:
        super().__init__("this query cannot be run: {reason}", reason=error.partition("\n")[0])
        self.oxigraph_error = error


class Dataset:
    def __init__(self, data: Iterable[Triple] = (), shapes: Iterable[Triple] = ()) -> None:
        graphs = {"": list(data), f"<{SHAPES_GRAPH}>": list(shapes)}
        values = (value for triples in graphs.values() for _, _, value in triples)
        # An equal literal may differ in how it was typed.
        self.literals: dict[Term, Term] = {value: value for value in values if isinstance(value, Literal)}
        self.spellings = Spellings()
        self.spellings.learn(self.literals)
        self.joins = Joins(triple for triples in graphs.values() for triple in triples)
        self.size = sum(map(len, graphs.values()))
        self.patience = PATIENCE + self.size * _PATIENCE_EACH
        self._n_quads = "".join(
            f"{plain(subject)} {plain(predicate)} {self.spellings.exact(value)} {name} .\n"
            for name, triples in graphs.items()
            for subject, predicate, value in triples
        )

    def rows(self, query: str) -> list[Row]:
        """Run a query, and return its rows in a fixed order. An ASK has one empty row for yes."""
        answer = self._answer(query)
        if "error" in answer:
            raise Refused(answer["error"])
        if "boolean" in answer:
            return [{}] if answer["boolean"] else []
        rows = sorted(answer["results"]["bindings"], key=lambda row: json.dumps(row, sort_keys=True))
        return [{name_of(key): self._term(term) for key, term in row.items() if name_of(key)} for row in rows]

    def _term(self, found: dict[str, str]) -> Term:
        term = from_json(found)
        return self.literals.get(term, term)

    def _answer(self, query: str) -> Any:
        try:
            return json.loads(ask_apart(query_engine, self._n_quads, query, self.patience))
        except TimeoutError:
            raise BadQuery(TOO_SLOW) from None
        except OSError as error:
            raise Refused(str(error)) from error
