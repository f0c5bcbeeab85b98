"""The files that could not be read completely, or that get one of our namespaces wrong."""

from dataclasses import replace
from functools import cached_property

from rdf_examples import Severity

from ..exports import Export
from ..exports.losses import lost_resources
from ..iiif.media import Media
from ..model.access import UNREAD, Access
from ..model.access_statements import SIGN_OF_ACCESS
from ..model.kinds import PcdmKind
from ..model.structure import PcdmStructure
from ..vocabulary import ACL, DC, DCTERMS, EBUCORE, FORMAT, IANA, LDP, ORE, PCDM, USE, WORKS
from .manifest_log import at_resource
from .output import tell

# If one of these namespaces is misspelt, its terms would be skipped silently.
_OURS = (PCDM, WORKS, USE, FORMAT, ORE, IANA, LDP, EBUCORE, DC, DCTERMS, ACL)
_HINT = "fix the files that are named above, and run this again"


class Misread:
    def __init__(self, export: Export) -> None:
        self._export, self._unread = export, set(export.data.unread)
        # RDF 1.2 is only a warning, but it stops the reading too.
        errors = (
            item for item in export.data.findings if item.severity == Severity.ERROR or item.code == "unsupported"
        )
        self._errors = [
            item
            for item in errors
            if item.path in self._unread or (item.code == "wrong-namespace" and item.meant in _OURS)
        ]
        self._with_wrong_namespace = {item.path for item in self._errors} - self._unread
        self.paths = self._unread | self._with_wrong_namespace

    @cached_property
    def lost(self) -> set[str]:
        return lost_resources(self._export, self.paths, SIGN_OF_ACCESS)

    def report(self, *, quoting: bool = True) -> None:
        """Print the errors. Without `quoting`, give only their places, since the text may be restricted."""
        for item in self._export.findings((), self._errors):
            bare = replace(
                item, message="this file has an error", hint="run pcdm-model audit to see the details", source_line=""
            )
            tell(item if quoting else bare)
        tell(*(item.as_text() for item in self._export.not_read()))

    def vet(self, media: Media, structure: PcdmStructure, access: Access | None) -> None:
        """Refuse a Work if any of it was misread, so that no book loses a page because of a mistake in a file."""
        repository, data, iri = media.repository, self._export.data, structure.iri
        pages = [name for name in structure.members if not repository.is_aggregation(name)]
        pages = pages if repository.kind(iri) == PcdmKind.WORK else []
        files = (file for page in pages for file in repository.page_files(page))
        contents = [iri, *repository.files(iri), *structure.contents, *pages, *files]
        if (paths := self._with_wrong_namespace) and data.locate([at_resource(data, iri)])[0].path in paths:
            media.refuse(iri, "is described in a file that has a wrong namespace", _HINT)
        elif lost := next((name for name in contents if name in self.lost), None):
            media.refuse(lost, "is described in a file that could not be read completely", _HINT)
        elif unclear := next((name for name in contents if access and access.restriction(name) == UNREAD), None):
            media.refuse(unclear, "may have had access rules in a file that could not be read", _HINT)
