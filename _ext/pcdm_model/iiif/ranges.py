"""A Work's table of contents and its other orders, as the `structures` of its Manifest."""

from rdf_examples import Literal

from ..model.checks import check_whole
from ..model.fragments import BadFragment, fragment_of, whole_of
from ..model.structure import PcdmStructure
from .description import described
from .media import EXTENTS, Json, Media


class Ranges:
    def __init__(self, media: Media, work: PcdmStructure, stem: str, pages: list[str], canvases: list[Json]) -> None:
        self.media, self.repository, self.structure = media, media.repository, work
        self.stem, self.pages = stem, pages
        own = dict(reversed(list(zip(pages, canvases, strict=True))))
        # A Range may hold the FileSet of a page, and not the page.
        inner = {name: own[page] for page in own if page != work.iri for name in self.repository.members(page)}
        self.canvas_of = inner | own

    def all(self, title: Json) -> list[Json]:
        return self._under_one_root(self._contents(), title) + self._sequences()

    def _under_one_root(self, top: list[Json], title: Json) -> list[Json]:
        """Give the contents of a Work with a recording one root Range, since players read only the first Range."""
        has_recording = any("duration" in canvas for canvas in self.canvas_of.values())
        has_root = len(top) == 1 and all(item["type"] == "Range" for item in top[0]["items"])
        if not top or has_root or not has_recording:
            return top
        return [{"id": f"{self.stem}/range/0", "type": "Range", "label": title, "items": top}]

    def _sequences(self) -> list[Json]:
        media, found = self.media, list[Json]()
        for number, (name, members) in enumerate(self.structure.other_orders.items(), 1):
            label = media.label(name) or media.label(name, [Literal(media.context.name(name).strip("<>"))])
            if items := [self._canvas(page) for page in self._placed(members, name)]:
                head: Json = {"id": f"{self.stem}/sequence/{number}", "type": "Range", **label}
                found.append(head | {"behavior": ["sequence"], "items": items})
        if found:  # A viewer takes the first sequence for the default.
            head = {"id": f"{self.stem}/sequence/0", "type": "Range", "label": {"en": ["Reading order"]}}
            items = [self._canvas(page) for page in dict.fromkeys(self.pages)]
            found.insert(0, head | {"behavior": ["sequence"], "items": items})
        return found

    def _placed(self, members: list[str], holder: str) -> list[str]:
        inner = self.structure.contents if holder in self.structure.contents else {}
        found = [name for name in members if name in inner or whole_of(self.repository, name) in self.canvas_of]
        for member in sorted(set(members).difference(found)):
            page = whole_of(self.repository, member)
            try:
                if page != member:
                    check_whole(self.repository, member, set(self.structure.members))
            except BadFragment as bad:
                self.media.refuse(member, bad.problem, bad.hint)
            self.media.leave_out(page, holder, "it is not a page of the Work", "give it a Proxy in the Work")
        return found

    def _canvas(self, member: str) -> Json:
        """Return a reference to a page, or to a part of one."""
        page = whole_of(self.repository, member)
        canvas, fragment = self.canvas_of[page], ""
        if page != member:
            # A Canvas with no extent at all is reported already.
            extent = {name: canvas.get(name) for name in EXTENTS["Video"]}
            try:
                fragment = "#" + fragment_of(member, extent if any(extent.values()) else {})
            except BadFragment as bad:
                self.media.refuse(member, bad.problem, bad.hint)
        return {"id": canvas["id"] + fragment, "type": "Canvas"}

    def _contents(self) -> list[Json]:
        media, structure = self.media, self.structure
        walked = [name for name, _, is_new in structure.walk_contents() if is_new]
        ranges: dict[str, Json] = {}
        for number, name in enumerate(walked, 1):
            id = f"{self.stem}/range/{number}"
            ranges[name] = {"id": id, "type": "Range", **media.label(name), **described(media, name, id)}
        written: set[str] = set()

        def entry(name: str) -> Json:
            """Return a Range's entry. One with two parents is written out once, and referred to after that."""
            if name not in ranges:
                return self._canvas(name)
            is_new = name not in written
            written.add(name)
            return ranges[name] if is_new else {"id": ranges[name]["id"], "type": "Range"}

        top = [entry(name) for name in dict.fromkeys(structure.ranges)]
        for name in walked:
            ranges[name]["items"] = [entry(item) for item in self._placed(structure.contents[name], name)]
            if not ranges[name]["items"]:
                media.lack(name, "member that is a page of the Work", "give its FileSets Proxies in the Work")
        return top
