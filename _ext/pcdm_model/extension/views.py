"""The checks and views of an example. They import nothing of Sphinx, so they run in a browser too."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from urllib.parse import quote

from rdf_examples import Context, Fault, Listing, Severity, View

from ..iiif.documents import Documents
from ..iiif.json_writer import dumps
from ..iiif.media import IiifOptions, Json, Media
from ..iiif.public_filter import PublicFilter
from ..model.access import Access
from ..model.checks import ModelChecks
from ..model.kinds import PcdmKind
from ..model.order import OrderError
from ..model.outline import outlines
from ..model.repository import Repository
from ..model.structure import PcdmStructure, structures


def check_model(context: Context) -> Iterable[Fault]:
    """Run the model's checks on a complete example. Any other example may have left the missing part out."""
    return ModelChecks(Repository(context)).faults(context.faults) if context.complete else ()


def _structures(context: Context) -> tuple[Repository, dict[str, PcdmStructure]] | None:
    if not context.complete or context.selected:
        return None
    repository, order_errors = Repository(context), list[OrderError]()
    found = structures(repository, repository.subjects, order_errors)
    return (repository, found) if found and not order_errors else None


def outline_view(context: Context) -> View | None:
    if not (read := _structures(context)):
        return None
    return View("Outline", [block for item in read[1].values() for block in outlines(read[0], item)])


@dataclass(frozen=True)
class Iiif:
    site_url: str
    media: Mapping[str, str]

    def _documents(self, context: Context) -> tuple[dict[str, Json], list[Fault]]:
        """Return the IIIF documents by file suffix, the example's subject first, and the faults in making them."""
        if not (read := _structures(context)):
            return {}, []
        repository, found = read
        # The model does not ask for all that IIIF does, so what IIIF misses is only a note.
        whole = Media(repository, IiifOptions(self.media), Severity.NOTE)
        public = PublicFilter(whole, found, Access(repository, None), None)
        media, found = public.media, public.structures(repository.subjects)
        suffixes = {iri: f".iiif-{index}.json" if index else ".iiif.json" for index, iri in enumerate(found)}
        documents = Documents(media, found, lambda iri: self.site_url + quote(context.address) + suffixes[iri])
        works = (iri for iri in found if repository.kind(iri) == PcdmKind.WORK)
        sets = {iri: documents.document(iri) for iri in works if found.keys() & repository.members(iri)}
        made = {
            suffix: documents.document(iri, [sets[name] for name in repository.parents(iri) if name in sets])
            for iri, suffix in suffixes.items()
        }
        return {} if media.blockers else made, list(dict.fromkeys(media.blockers or media.remarks))

    def check(self, context: Context) -> list[Fault]:
        return self._documents(context)[1]

    def view(self, context: Context) -> View | None:
        if not (documents := self._documents(context)[0]):
            return None
        files = {suffix: dumps(document) for suffix, document in documents.items()}
        return View("IIIF", [Listing(files[".iiif.json"], "json")], files)
