"""The outline: pages in order, what is unordered apart, and the table of contents."""

from collections.abc import Iterable, Iterator

from rdf_examples import Item, Outline, printable

from ..vocabulary import NAV_DATE
from .dates import date_of
from .fragments import BadFragment, selections, whole_of
from .kinds import PcdmKind
from .repository import Repository
from .structure import PcdmStructure


def outlines(repository: Repository, structure: PcdmStructure) -> Iterator[str | Outline]:
    kind, name = repository.kind(structure.iri), repository.context.name

    def items(resources: Iterable[str]) -> list[Item]:
        return [Item(repository.title(item), 0, note(item), item) for item in resources]

    def note(item: str) -> str:
        notes = [name(item) if repository.labels(item) else "" if repository.graph.describes(item) else "not described"]
        if repository.is_missing_page(item):
            notes.append("no image")
        if date := date_of(repository.graph, item, NAV_DATE):
            notes.append(str(date.date()))
        return "; ".join(filter(None, notes))

    yield f"{kind}: {repository.title(structure.iri)}"
    if structure.ordered:
        only_pages = all(repository.kind(member) == PcdmKind.FILESET for member in structure.ordered)
        yield Outline("Pages in order" if only_pages else "Members in order", items(structure.ordered), numbered=True)
    if structure.unordered:
        is_dated = all(date_of(repository.graph, member, NAV_DATE) for member in structure.unordered)
        yield Outline("Members by date" if is_dated else "Unordered members", items(structure.unordered))
    for other, members in structure.other_orders.items():
        yield Outline(f"In the order of {repository.title(other)}", items(members), numbered=True)
    if files := repository.files(structure.iri):
        yield Outline("Files of its own", items(files))
    if structure.ranges:
        yield Outline("Table of contents", list(_contents(repository, structure)))


def _contents(repository: Repository, structure: PcdmStructure) -> Iterator[Item]:
    numbers = {page: number for number, page in reversed(list(enumerate(structure.ordered, 1)))}
    # The numbers of all the pages in each Range, with those of its inner Ranges, which come first.
    covered: dict[str, list[int]] = {}
    for name, items in structure.contents.items():
        own = (covered.get(item) or ([numbers[item]] if item in numbers else []) for item in items)
        covered[name] = list(dict.fromkeys(number for found in own for number in found))
    for name, depth, _ in structure.walk_contents():
        pages = [item for item in structure.contents[name] if item not in structure.contents]
        placed = covered[name] if any(page in numbers for page in pages) else []
        notes = [f"{'pages' if len(placed) > 1 else 'page'} {_runs(placed)}"] if placed else []
        notes += [_describe_partial(repository, page, numbers) for page in pages if page not in numbers]
        if name in structure.loose_ranges:
            notes.append("this Range has no Proxy")
        yield Item(repository.title(name), depth, "; ".join(notes), name)


def _describe_partial(repository: Repository, member: str, numbers: dict[str, int]) -> str:
    """Describe a member of a Range that is not a whole page."""
    page = whole_of(repository, member)
    if page not in numbers:
        return f"{repository.title(page)}, which is not a page"
    try:
        return ", ".join([f"page {numbers[page]}", *(selection.words() for selection in selections(member))])
    except BadFragment as bad:
        return f"{repository.title(member)}, which {bad.problem}"


def _runs(numbers: list[int]) -> str:
    runs: list[list[int]] = []
    for number in numbers:
        if runs and number == runs[-1][1] + 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    return ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in runs)


def as_text(blocks: Iterable[str | Outline]) -> str:
    lines = []
    for block in blocks:
        lines += ["", block if isinstance(block, str) else f"{block.heading}:"]
        for number, item in enumerate(() if isinstance(block, str) else block.items, 1):
            mark = f"{number}." if isinstance(block, Outline) and block.numbered else "-"
            lines.append(f"{'  ' * (item.depth + 1)}{mark} {item.text}" + (f" ({item.note})" if item.note else ""))
    return "".join(printable(line, strict=True) + "\n" for line in lines[1:])
