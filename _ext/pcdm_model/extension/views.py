"""The checks and views of an example. They import nothing of Sphinx, so they run in a browser too."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from urllib.parse import quote

from rdf_examples import Context, Fault, Listing, Severity, View

from ..iiif.documents import Documents
from ..iiif.jsontext import dumps
from ..iiif.media import Choices, Json, Media
from ..iiif.public import Public
from ..model.access import Access
from ..model.kinds import Kind
from ..model.meaning import Meaning
from ..model.order import Disorder
from ..model.outline import outlines
from ..model.repository import Repository
from ..model.structure import Structure, structures


def check_meaning(context: Context) -> Iterable[Fault]:
    """Only a complete example can be held to these: any other may have left the missing part out."""
    return Meaning(Repository(context)).faults(context.faults) if context.complete else ()


def _structures(context: Context) -> tuple[Repository, dict[str, Structure]] | None:
    if not context.complete or context.selected:
        return None
    repository, disorders = Repository(context), list[Disorder]()
    found = structures(repository, repository.subjects, disorders)
    return (repository, found) if found and not disorders else None


def outline_view(context: Context) -> View | None:
    if not (read := _structures(context)):
        return None
    return View("Outline", [block for item in read[1].values() for block in outlines(read[0], item)])


@dataclass(frozen=True)
class Iiif:
    site_url: str
    media: Mapping[str, str]

    def _documents(self, context: Context) -> tuple[dict[str, Json], list[Fault]]:
        """By the suffix of its file: the document of the example's subject, then those that it refers to."""
        if not (read := _structures(context)):
            return {}, []
        repository, found = read
        # The model does not ask for all that IIIF does, so to lack it is no failure.
        public = Public(Media(repository, Choices(self.media), Severity.NOTE), found, Access(context, None), None)
        media, found = public.media, public.structures(repository.subjects)
        suffixes = {iri: f".iiif{f'-{index}' * bool(index)}.json" for index, iri in enumerate(found)}
        documents = Documents(media, found, lambda iri: self.site_url + quote(context.address) + suffixes[iri])
        sets = {
            iri: documents.document(iri)
            for iri in found
            if repository.kind(iri) == Kind.WORK and any(member in found for member in repository.members(iri))
        }
        made = {
            suffix: documents.document(iri, [sets[name] for name in repository.parents(iri) if name in sets])
            for iri, suffix in suffixes.items()
        }
        return {} if media.lacks else made, list(dict.fromkeys(media.lacks or media.left_out))

    def check(self, context: Context) -> list[Fault]:
        return self._documents(context)[1]

    def view(self, context: Context) -> View | None:
        if not (documents := self._documents(context)[0]):
            return None
        files = {suffix: dumps(document) for suffix, document in documents.items()}
        return View("IIIF", [Listing(files[".iiif.json"], "json")], files)
