"""What a site's examples are judged by: its settings, its vocabularies and its shapes."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property, partial
from operator import call
from typing import TYPE_CHECKING

from ..checks.prose import Prose
from ..rdf.iris import OWL, RDF_TYPE
from ..settings import Settings
from ..shacl.files import ShapesFiles
from ..text.findings import Code, Finding, Severity
from ..vocabularies import Catalogue
from ..vocabularies.hierarchy import Hierarchy
from .result import Analysis

if TYPE_CHECKING:
    from ..shacl.rulebook import Rulebook


class Criteria:
    """The code that reads or applies the shapes is imported when it is needed. A rebuild may need none of it."""

    def __init__(self, settings: Settings, remember: Callable[[Callable[[], ShapesFiles]], ShapesFiles] = call) -> None:
        """`remember` is given the way to read the shapes. It may have them from an earlier run."""
        self.settings = settings
        self.catalogue = Catalogue(settings.vocabularies, settings.base)
        self.shapes = remember(self._read_shapes)
        self.hierarchy = Hierarchy(self.catalogue, self.shapes.graph)

    def _read_shapes(self) -> ShapesFiles:
        from ..checks.shapes_files import check_shapes_files
        from ..shacl.sources import load

        known = [*self.catalogue.namespaces, *self.catalogue.facts.subjects(RDF_TYPE, OWL + "Ontology")]
        return load(self.settings.shapes, self.settings.base, partial(check_shapes_files, self.catalogue), known)

    @cached_property
    def rulebook(self) -> Rulebook:
        from ..shacl.rulebook import Rulebook

        return Rulebook(self.shapes, self.catalogue, self.hierarchy)

    @property
    def findings(self) -> list[Finding]:
        """What is wrong with the shapes and vocabulary files themselves."""
        return self.catalogue.findings + self.shapes.findings

    @property
    def lacks_a_vocabulary(self) -> bool:
        return any(finding.severity == Severity.ERROR for finding in self.catalogue.findings)

    @property
    def lacks_a_shape(self) -> bool:
        """Less is checked than the site asks for, unless the site says that it knows."""
        errors = (finding for finding in self.shapes.findings if finding.severity == Severity.ERROR)
        suppresses = self.settings.suppresses
        return not suppresses(Code.INVALID_SHAPE) and any(not suppresses(finding.code) for finding in errors)

    def prose(self, examples: Iterable[Analysis]) -> Prose:
        """For the terms that are named in the text of the page with these examples."""
        on_page = {prefix: iri for analysis in examples for prefix, iri in analysis.usage.declared}
        return Prose(self.catalogue, on_page, self.shapes.prefixes, self.settings.prefixes)
