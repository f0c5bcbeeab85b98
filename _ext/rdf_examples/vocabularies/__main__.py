"""Make a term table from ontology files: `python -m rdf_examples.vocabularies --help`."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path
from xml.etree import ElementTree

from ..formats.rdf_files import RdfFile
from ..rdf.well_known import WELL_KNOWN
from ..sources.positions import FaultyFile
from .ontology import definitions
from .table import Accepts, Definition, Takes, TermKind, Vocabulary, write_table

_IANA = "http://www.iana.org/assignments"


def terms_in(path: Path, namespace: str) -> dict[str, Definition]:
    data = path.read_bytes()
    if f'<registry xmlns="{_IANA}"'.encode() in data[:1000]:  # IANA publishes plain XML, not RDF.
        names = ElementTree.fromstring(data).iterfind(f".//{{{_IANA}}}record/{{{_IANA}}}value")
        return {name.text: Definition(TermKind.PROPERTY) for name in names if name.text}
    found = definitions(RdfFile(str(path), data).graph(namespace)[0])
    named = {iri[len(namespace) :]: term for iri, term in found.items() if iri.startswith(namespace)}
    # After a '/', a '#' starts a section of the publisher's page. In a table it would start a comment.
    return {name: term for name, term in named.items() if name and not name.startswith("#")}


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m rdf_examples.vocabularies", description="Print a term table.")
    parser.add_argument("prefix", choices=WELL_KNOWN, metavar="PREFIX", help="a prefix from rdf/well_known.py")
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="the ontology's versions, oldest first")
    parser.add_argument("--title", required=True, help='how messages name it: "the PCDM Works vocabulary"')
    parser.add_argument("--source", required=True, action="append", help="where a file is from, and its version")
    parser.add_argument("--grows", action="store_true", help="it gains terms, so an unknown one is a warning")
    parser.add_argument("--edition", default="", help='how messages name this copy of one that grows: "version 30.0"')
    parser.add_argument("--accepts", type=Accepts, choices=Accepts, help="what may stand for a resource")
    parser.add_argument("--takes", type=Takes, choices=Takes, help="for each property whose file does not say")
    options = parser.parse_args(arguments)
    stated = {name: getattr(options, name) for name in ("grows", "edition", "accepts")}
    vocabulary = Vocabulary(options.title, WELL_KNOWN[options.prefix], sources=options.source, **stated)
    try:
        for path in options.files:
            for name, definition in terms_in(path, vocabulary.namespace).items():
                # ODRL 2.2 made values of some properties. A property may be a value, but not the other way round.
                earlier = vocabulary.terms.get(name)
                if earlier and (earlier.kind, definition.kind) == (TermKind.PROPERTY, TermKind.INDIVIDUAL):
                    definition = definition._replace(kind=TermKind.PROPERTY)
                lacks_range = definition.kind == TermKind.PROPERTY and not definition.takes
                vocabulary.add(name, definition._replace(takes=options.takes) if lacks_range else definition)
    except FaultyFile as error:
        parser.exit(2, "".join(f"{finding.location}: {finding.message}\n" for finding in error.findings))
    except (OSError, ElementTree.ParseError) as error:
        parser.exit(2, f"{error}\n")
    if not vocabulary.terms:
        parser.exit(2, f"these files define nothing in {vocabulary.namespace}\n")
    sys.stdout.write(write_table(vocabulary))
    return 0


if __name__ == "__main__":
    sys.exit(main())
