"""A Work as a IIIF Presentation 3 Manifest, and a Collection as a Collection."""

from collections.abc import Callable, Sequence

from rdf_examples import Literal, Message

from ..model.kinds import PcdmKind
from ..model.structure import PcdmStructure
from ..platforms import hyrax
from ..vocabulary import is_web_address
from .canvas import (
    as_canvas,
    as_thumbnail,
    is_download,
    painted_on,
    shown_files,
    thumbnails,
    warn_of_unshown,
    with_thumbnail,
)
from .description import described, nav_date, presentation
from .ids import BY_FILESET, as_stem, as_uri, canvas_ids
from .language_maps import label_map
from .media import EXTENTS, Json, Media
from .personal_data import LEFT_OUT, without_people
from .ranges import Ranges

CONTEXT = "http://iiif.io/api/presentation/3/context.json"


class Documents:
    def __init__(self, media: Media, structures: dict[str, PcdmStructure], address: Callable[[str], str]) -> None:
        self.media, self.structures, self.address = media, structures, address
        self.repository, self.context = media.repository, media.context

    def document(self, iri: str, parents: Sequence[Json] = ()) -> Json:
        """Build a document, to be published only if `media.blockers` stays empty. `parents` are those that list it."""
        structure, reference = self.structures[iri], self._reference(iri)
        stem = as_stem(self.address(iri)).removesuffix(".json")
        document = {"@context": CONTEXT, **reference, **described(self.media, iri, stem)}
        document |= presentation(self.repository, iri, reference["type"])
        if sets := [parent for parent in parents if "multi-part" in parent.get("behavior", ())]:
            document["partOf"] = [{key: parent[key] for key in ("id", "type", "label")} for parent in sets]
        pages = self._pages(structure)
        scheme = self.media.choices.canvas_ids
        if scheme == BY_FILESET and (blank := next((page for page in pages if page.startswith("_:")), None)):
            self.media.lack(blank, "IRI, which a stable Canvas id needs", "give it an IRI")
        ids = canvas_ids(stem, pages, scheme)
        canvases = [as_canvas(self.media, page, id) for page, id in zip(pages, ids, strict=True)]
        warn_of_unshown(self.media, iri, canvases)
        if small := self._thumbnail(iri, pages, canvases):
            document["thumbnail"] = small
        if downloads := self._downloads(structure, pages):
            document["rendering"] = downloads
        parts = [self._reference(part) | nav_date(self.repository, part) for part in self._parts(structure)]
        if document["type"] == "Collection":
            if self.repository.kind(iri) == PcdmKind.WORK:
                document["behavior"] = ["multi-part"]
            for name in (*structure.ranges, *structure.other_orders):
                self.media.leave_out(name, iri, "a IIIF Collection has no Ranges", "put it in a Work that has pages")
            return document | {"items": parts}
        if all(map(self.repository.is_missing_page, pages)):
            self._lack_of_pages(structure, has_downloads=bool(downloads))
        if parts:  # A Manifest cannot hold other Manifests, but it can point to them.
            document["seeAlso"] = [*document.get("seeAlso", ()), *parts]
        document["items"] = [with_thumbnail(self.media, *entry) for entry in zip(pages, canvases, strict=True)]
        if ranges := Ranges(self.media, structure, stem, pages, canvases).all(document["label"]):
            document["structures"] = ranges
        return document

    def _lack_of_pages(self, structure: PcdmStructure, *, has_downloads: bool) -> None:
        media, iri = self.media, structure.iri
        unplaced = [name for name in structure.unordered if not is_download(media, name)]
        if iri in media.restricted_works:
            media.lack(iri, "page that the public may read", media.restricted_works[iri])
        elif any(map(self.repository.is_missing_page, structure.ordered)):
            media.lack(iri, "page but missing ones", "add a FileSet with an image, audio or video")
        elif not unplaced and (has_downloads or structure.ordered or structure.unordered):
            hint = "a Manifest needs an image, audio or video; link to the file itself, or add an image of each page"
            media.refuse(iri, "has only documents, such as a PDF, which IIIF cannot show as pages", hint)
        else:
            media.lack(iri, "page", "give it one FileSet, or several with a Proxy for each")

    def _pages(self, structure: PcdmStructure) -> list[str]:
        """Return a Work's pages. An ordered member that is not a Work is a page, even if it is not described."""
        repository, iri = self.repository, structure.iri
        if repository.kind(iri) == PcdmKind.COLLECTION:
            return []
        if not structure.ordered and not structure.unordered:  # An Object with one picture is its own page.
            files = (file for file in repository.files(iri) if not repository.has_use(file, "ThumbnailImage"))
            is_page = any(self.media.type_of(file) in EXTENTS for file in files)
            return [iri] if is_page or shown_files(self.media, repository.files(iri)) else []
        return [name for name in structure.ordered if name not in self.structures and not is_download(self.media, name)]

    def _parts(self, structure: PcdmStructure) -> list[str]:
        return [member for member in structure.members if member in self.structures]

    def _reference(self, iri: str) -> Json:
        structure = self.structures[iri]
        has_only_parts = self._parts(structure) and not self._pages(structure)
        is_set = has_only_parts or self.repository.kind(iri) == PcdmKind.COLLECTION
        if not (labels := self.repository.labels(iri)):
            self.media.lack(iri, "title", "give it a dc:title")
        if not is_web_address(self.address(iri)):
            self.media.lack(iri, "http(s) address", "use --media to turn its IRI into a URL")
        labels = [without_people(self.repository.graph, iri, label) or Literal(LEFT_OUT) for label in labels]
        return {
            "id": as_uri(self.address(iri)),
            "type": "Collection" if is_set else "Manifest",
            "label": label_map(labels),
        }

    def _thumbnail(self, iri: str, pages: list[str], canvases: list[Json]) -> list[Json]:
        """Return its own thumbnail, a Collection's cover, that of the page that it names, or that of its first page."""
        if own := thumbnails(self.media, self.repository.files(iri)):
            return own
        named = self.repository.graph.links(iri, hyrax.THUMBNAIL)
        if self.repository.kind(iri) == PcdmKind.COLLECTION:
            return self._cover(self.repository.sorted(named) + self.repository.sorted(self.repository.related(iri)))
        if not (entries := [entry for entry in zip(pages, canvases, strict=True) if entry[1]["items"]]):
            return []
        page, canvas = min(entries, key=lambda entry: entry[0] not in named)
        first: Json = next(iter(painted_on(canvas)), {})
        files = shown_files(self.media, self.repository.page_files(page))
        can_be_shown = first.get("type") == "Image" and ("service" in first or self.media.browsers_show(files[0]))
        if "thumbnail" not in canvas and "service" in first and not self.media.blockers:
            return [first | with_thumbnail(self.media, page, canvas)["thumbnail"][0]]
        return canvas.get("thumbnail") or ([first] if can_be_shown else [])

    def _cover(self, candidates: list[str]) -> list[Json]:
        """Return the first public cover."""
        repository = self.repository
        for name in candidates:
            is_cover = not repository.is_hidden(name) and repository.kind(name) == PcdmKind.FILESET
            if is_cover and (image := as_thumbnail(self.media, repository.page_files(name))):
                return image
        return []

    def _downloads(self, structure: PcdmStructure, pages: list[str]) -> list[Json]:
        """Return the Work's own Files and its documents, such as a PDF. Report any other member that is not a page."""
        repository, media, iri = self.repository, self.media, structure.iri

        def offered(files: list[str]) -> list[str]:
            return [file for file in files if media.may_offer(file) and not repository.has_use(file, "ThumbnailImage")]

        found = [media.download(file) for file in offered(repository.files(iri))]
        placed, ordered = set(pages), set(structure.ordered)
        is_collection, has_parts = repository.kind(iri) == PcdmKind.COLLECTION, bool(self._parts(structure))
        for member in structure.members:
            if member in placed or member in self.structures:
                continue
            is_document = is_download(media, member) if member in ordered else repository.is_document(member)
            if is_collection and not repository.graph.describes(member):
                hint = "add its statements, so that it can be listed"
                if has_parts:
                    template = "IIIF leaves {member} out, because it has no description"
                    media.warn(member, Message(template, member=self.context.name(member)), hint)
                else:
                    media.lack(member, "description", hint)
            elif is_document and (files := offered(repository.page_files(member))):
                files = [file for file in files if not repository.has_use(file, "ExtractedText")]
                found += [media.download(file, member) for file in files]
            elif is_document:
                media.leave_out(
                    member, iri, "preservation files are not offered for download", "add a pcdmuse:ServiceFile"
                )
            elif is_collection:
                media.leave_out(member, iri, "it is not a Work or a Collection", "make it a Work, or a member of one")
            else:
                media.leave_out(member, iri, "no Proxy gives it a position", "give it a Proxy, if it is a page")
        return found
