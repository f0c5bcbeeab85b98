"""What a site's examples are judged by: its settings, its vocabularies and its shapes."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from ..checks.prose import Prose
from ..checks.terms import check_shapes_files
from ..dctap.conversion import convert, table_findings, table_rows
from ..findings import Code, Finding, Severity
from ..rdf.iris import OWL, RDF_TYPE
from ..settings import Settings
from ..shacl.rulebook import Rulebook
from ..shacl.shapes_files import load
from ..vocabularies import Catalogue
from ..vocabularies.hierarchy import Hierarchy
from .result import Analysis


class Criteria:
    def __init__(self, settings: Settings) -> None:
        self.catalogue = catalogue = Catalogue(settings.vocabularies, settings.base)
        known = [*catalogue.namespaces, *catalogue.facts.subjects(RDF_TYPE, OWL + "Ontology")]
        known += map(str, catalogue.facts.by_value(OWL + "versionIRI"))
        files = convert(settings.shapes, settings.base, settings.prefixes, catalogue, settings.layout)
        # From here on, and in the editor, a table is the Turtle that it stands for.
        self.settings = replace(settings, shapes=files)
        self.shapes = load(files, settings.base, partial(check_shapes_files, catalogue), known)
        self.shapes.table_rows.update(table_rows(files, self.shapes))
        self.hierarchy = Hierarchy(catalogue, self.shapes.graph)
        for_rules = self.hierarchy if settings.builtin_subclasses else self.hierarchy.without_builtin()
        self.rulebook = Rulebook(self.shapes, catalogue, for_rules, settings.labels.language, settings.prefixes)
        self.shapes.findings += table_findings(files, self.rulebook.shapes)

    @property
    def findings(self) -> list[Finding]:
        """The findings about the shapes and vocabulary files themselves."""
        return self.catalogue.findings + self.shapes.findings

    @property
    def lacks_a_vocabulary(self) -> bool:
        return any(finding.severity == Severity.ERROR for finding in self.catalogue.findings)

    @property
    def lacks_a_shape(self) -> bool:
        """Tell whether an error in the shapes leaves something unchecked, and the site does not suppress it."""
        errors = (finding for finding in self.shapes.findings if finding.severity == Severity.ERROR)
        suppresses = self.settings.suppresses
        return not suppresses(Code.INVALID_SHAPE) and any(not suppresses(finding.code) for finding in errors)

    def prose(self, examples: Iterable[Analysis]) -> Prose:
        """Return a checker for the terms in the prose of the page that has these examples."""
        on_page = {prefix: iri for analysis in examples for prefix, iri in analysis.usage.declared}
        return Prose(self.catalogue, on_page, self.shapes.prefixes, self.settings.prefixes)
