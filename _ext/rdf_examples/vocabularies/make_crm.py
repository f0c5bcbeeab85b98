"""Print `supplements/crm.tsv`: what the CIDOC CRM's namespace has beside the terms of its current version."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

from ..rdf.well_known import WELL_KNOWN
from .__main__ import terms_in
from .catalogue import TABLES
from .table import Definition, TermKind, Vocabulary, read_table, write_table

_CRM = WELL_KNOWN["crm"]


def former_terms(earlier: Mapping[str, Definition], current: Mapping[str, Definition]) -> dict[str, Definition]:
    """Deprecate the dropped terms. A renamed one keeps its number: E22_Man-Made_Object is E22_Human-Made_Object."""
    by_number = {name.partition("_")[0]: _CRM + name for name in current}
    return {
        name: Definition(term.kind, deprecated=True, replacement=by_number.get(name.partition("_")[0]))
        for name, term in earlier.items()
        if name not in current and term.kind in (TermKind.CLASS, TermKind.PROPERTY)
    }


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m rdf_examples.vocabularies.make_crm", description=__doc__)
    parser.add_argument("module", type=Path, help="the module of property classes")
    parser.add_argument("earlier", nargs="+", type=Path, help="earlier versions, in the CRM's namespace")
    parser.add_argument("--source", required=True, action="append", help="where a file is from, and its version")
    options = parser.parse_args(arguments)
    table = read_table((TABLES / "crm.tsv").read_text("utf-8"))
    terms = {name: term for name, term in terms_in(options.module, _CRM).items() if name not in table.terms}
    earlier = {name: term for path in options.earlier for name, term in terms_in(path, _CRM).items()}
    terms |= former_terms(earlier, table.terms | terms)
    sys.stdout.write(write_table(Vocabulary(table.title, _CRM, terms, sources=options.source)))


if __name__ == "__main__":
    main()
