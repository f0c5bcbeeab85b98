"""Describe a batch of scanned books in Turtle. Copy this script, and adapt it to your own spreadsheets.

    python scans_to_turtle.py works.csv contents.csv scans batch.ttl

works.csv has a row for each book, contents.csv has a row for each chapter, and scans has a folder for each book.
"""

import argparse
import codecs
import csv
import io
import re
import sys
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from urllib.parse import quote

import imagesize
from rdflib import DC, RDF, RDFS, Graph, Literal, Namespace, URIRef

# Change these to suit your batch.
EX = Namespace("https://example.org/")
FILES = Namespace("https://files.example.org/")
COLLECTION, COLLECTION_TITLE = EX["coast"], "The coast"
LANGUAGE = "en"
DESCRIPTION = {
    "title": DC.title,
    "rights": DC.rights,
    "format": DC["format"],
    "type": DC.type,
    "publisher": DC.publisher,
}
OPTIONAL_DESCRIPTION = {"creator": DC.creator, "date": DC.date}
IMAGE_TYPES = {".jpg": "image/jpeg", ".jpeg": "image/jpeg", ".png": "image/png"}
OCR_TYPES = {".txt": "text/plain", ".hocr": "text/vnd.hocr+html"}

EBUCORE = Namespace("http://www.ebu.ch/metadata/ontologies/ebucore/ebucore#")
IANA = Namespace("http://www.iana.org/assignments/relation/")
LDP = Namespace("http://www.w3.org/ns/ldp#")
ORE = Namespace("http://www.openarchives.org/ore/terms/")
PCDM = Namespace("http://pcdm.org/models#")
USE = Namespace("http://pcdm.org/use#")
WORKS = Namespace("http://pcdm.org/works#")
PREFIXES = {"ebucore": EBUCORE, "iana": IANA, "ldp": LDP, "ore": ORE, "pcdm": PCDM, "pcdmuse": USE, "pcdmworks": WORKS}

Row = dict[str, str]


class BadInput(Exception):
    """Its message starts with the file, and the line if there is one."""


def read_text(path: Path) -> str:
    """Decode a file in any of the encodings that Excel saves text in."""
    content = path.read_bytes()
    try:
        is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        return content.decode("utf-16" if is_utf16 else "utf-8-sig")
    except UnicodeDecodeError:
        print(f"{path}: warning: read as Windows-1252; if letters look wrong, save it as CSV UTF-8", file=sys.stderr)
        return content.decode("cp1252", "replace")


def split_rows(path: Path, text: str, delimiter: str) -> Iterator[tuple[str, list[str]]]:
    """Yield the place and the cells of each row that is not empty. A line break in a cell becomes a space."""
    reader, line = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True), 1
    try:
        for cells in reader:
            if "".join(cells).strip():
                yield f"{path}:{line}", [" ".join(cell.split()) for cell in cells]
            line = reader.line_num + 1
    except csv.Error as error:
        raise BadInput(f"{path}:{line}: {error}") from error


def read_rows(path: Path, required: list[str]) -> Iterator[tuple[str, Row]]:
    """Yield the place and the named cells of each row below the header, which may have a title above it."""
    text = read_text(path)
    for delimiter in ",;\t":
        rows = split_rows(path, text, delimiter)
        headers = ((place, [cell.lower() for cell in cells]) for place, cells in rows)
        if found := next(((place, names) for place, names in headers if set(required) <= set(names)), None):
            break
    else:
        raise BadInput(f"{path}:1: no row has all of these column names: {', '.join(required)}")
    place, header = found
    if repeated := [name for name in header if name and header.count(name) > 1]:
        raise BadInput(f"{place}: two columns are called {repeated[0]}")
    for place, cells in rows:
        row = dict(zip(header, cells, strict=False))
        if any(cells[len(header) :]):
            raise BadInput(f"{place}: the row has too many cells; put quotes around any text with {delimiter!r} in it")
        if empty := [name for name in required if not row.get(name)]:
            raise BadInput(f"{place}: the {empty[0]} cell is empty")
        yield place, row


def natural_order(path: Path) -> list[str | int]:
    """Return a sort key that puts page-2 before page-10."""
    return [int(part) if part.isdecimal() else part for part in re.split(r"(\d+)", path.stem.lower())]


def find_pages(place: str, folder: Path, expected: str) -> dict[Path, list[Path]]:
    """Return a book's scans in order, each with its OCR files."""
    if not folder.is_dir():
        raise BadInput(f"{place}: there is no folder {folder}")
    files = sorted((path for path in folder.iterdir() if not path.name.startswith(".")), key=natural_order)
    scans = [path for path in files if path.suffix.lower() in IMAGE_TYPES]
    for scan, following in pairwise(scans):
        if natural_order(scan) == natural_order(following):
            raise BadInput(f"{place}: {scan} and {following} are scans of the same page")
    ocr: dict[str, list[Path]] = {scan.stem: [] for scan in scans}
    for path in files:
        if path.suffix.lower() in OCR_TYPES:
            if path.stem not in ocr:
                raise BadInput(f"{place}: the scan for {path} is missing")
            ocr[path.stem].append(path)
    if expected != str(len(scans)) or not scans:
        raise BadInput(f"{place}: pages is {expected}, but {folder} has {len(scans)} JPEG or PNG scans")
    return {scan: ocr[scan.stem] for scan in scans}


def add_order(graph: Graph, work: URIRef, members: list[URIRef]) -> list[URIRef]:
    """Make these members of the Work, and put them in order with a chain of Proxies. Return the Proxies."""
    proxies = [member + "-proxy" for member in members]
    for member, proxy in zip(members, proxies, strict=True):
        graph.add((work, PCDM.hasMember, member))
        graph.add((proxy, RDF.type, ORE.Proxy))
        graph.add((proxy, ORE.proxyIn, work))
        graph.add((proxy, ORE.proxyFor, member))
    for proxy, following in pairwise(proxies):
        graph.add((proxy, IANA.next, following))
        graph.add((following, IANA.prev, proxy))
    return proxies


def add_file(graph: Graph, page: URIRef, path: Path, use: URIRef) -> URIRef:
    file = FILES[quote(f"{path.parent.name}/{path.name}")]
    graph.add((page, PCDM.hasFile, file))
    for kind in (PCDM.File, LDP.NonRDFSource, use):
        graph.add((file, RDF.type, kind))
    graph.add((file, EBUCORE.hasMimeType, Literal((IMAGE_TYPES | OCR_TYPES)[path.suffix.lower()])))
    return file


def add_page(graph: Graph, work: URIRef, number: int, scan: Path, ocr: list[Path]) -> URIRef:
    page = work + f"/page{number}"
    graph.add((page, RDF.type, WORKS.FileSet))
    graph.add((page, RDFS.label, Literal(f"Page {number}", lang=LANGUAGE)))
    width, height = imagesize.get(scan)
    if width <= 0 or height <= 0:
        raise BadInput(f"{scan}: cannot read the width and height of this image")
    image = add_file(graph, page, scan, USE.ServiceFile)
    graph.add((image, EBUCORE.width, Literal(width)))
    graph.add((image, EBUCORE.height, Literal(height)))
    for path in ocr:
        add_file(graph, page, path, USE.ExtractedText)
    return page


def add_work(graph: Graph, place: str, row: Row) -> URIRef:
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_-]*", row["id"]):
        raise BadInput(f"{place}: the id {row['id']!r} may have only letters, digits, - and _")
    if not re.fullmatch(r'https?://[^\s<>"{}|^`\\]+', row["rights"]):
        raise BadInput(f"{place}: rights must be the IRI of a rights statement or a licence, not {row['rights']!r}")
    work = EX[row["id"]]
    if (work, None, None) in graph:
        raise BadInput(f"{place}: the id {row['id']} is already in use")
    graph.add((COLLECTION, PCDM.hasMember, work))
    graph.add((work, RDF.type, WORKS.Work))
    for column, term in (DESCRIPTION | OPTIONAL_DESCRIPTION).items():
        if text := row.get(column):
            language = LANGUAGE if column == "title" else None
            graph.add((work, term, URIRef(text) if column == "rights" else Literal(text, lang=language)))
    return work


def add_chapter(graph: Graph, chapter: URIRef, place: str, row: Row, pages: dict[str, URIRef]) -> None:
    """Add a Range. `pages` has the book's pages in order, by the file names of their scans."""
    names = list(pages)
    for name in (row["first"], row["last"]):
        if name not in pages:
            raise BadInput(f"{place}: {row['work']} has no scan called {name}; its scans are {names[0]} to {names[-1]}")
    first, last = names.index(row["first"]), names.index(row["last"])
    if last < first:
        raise BadInput(f"{place}: the chapter has no pages, because {row['last']} comes before {row['first']}")
    graph.add((chapter, RDF.type, WORKS.Range))
    graph.add((chapter, RDFS.label, Literal(row["title"], lang=LANGUAGE)))
    for name in names[first : last + 1]:
        graph.add((chapter, PCDM.hasMember, pages[name]))


def describe(works_csv: Path, contents_csv: Path, scans: Path) -> Graph:
    graph = Graph()
    for prefix, namespace in PREFIXES.items():
        graph.bind(prefix, namespace)
    graph.add((COLLECTION, RDF.type, PCDM.Collection))
    graph.add((COLLECTION, DC.title, Literal(COLLECTION_TITLE, lang=LANGUAGE)))

    pages: dict[str, dict[str, URIRef]] = {}
    for place, row in read_rows(works_csv, ["id", "pages", *DESCRIPTION]):
        work = add_work(graph, place, row)
        found = find_pages(place, scans / row["id"], row["pages"])
        book = {scan.name: add_page(graph, work, number, scan, found[scan]) for number, scan in enumerate(found, 1)}
        proxies = add_order(graph, work, list(book.values()))
        graph.add((work, IANA.first, proxies[0]))
        graph.add((work, IANA.last, proxies[-1]))
        pages[row["id"]] = book
    if not pages:
        raise BadInput(f"{works_csv}:1: there is no book below the header")

    chapters: dict[str, list[URIRef]] = {name: [] for name in pages}
    for place, row in read_rows(contents_csv, ["work", "title", "first", "last"]):
        if (name := row["work"]) not in pages:
            raise BadInput(f"{place}: {works_csv} has no book with the id {name}")
        chapters[name].append(EX[f"{name}/chapter{len(chapters[name]) + 1}"])
        add_chapter(graph, chapters[name][-1], place, row, pages[name])
    for name, ranges in chapters.items():
        add_order(graph, EX[name], ranges)
    return graph


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    for name in ("works", "contents", "scans", "output"):
        parser.add_argument(name, type=Path)
    options = parser.parse_args()
    try:
        graph = describe(options.works, options.contents, options.scans)
        options.output.write_bytes(graph.serialize(format="turtle", encoding="utf-8"))
    except BadInput as error:
        sys.exit(str(error))
    except OSError as error:
        sys.exit(f"{error.filename}: {error.strerror}")
    counts = (f"{kind}s: {len(set(graph.subjects(RDF.type, WORKS[kind])))}" for kind in ("Work", "FileSet", "Range"))
    print(f"Wrote {options.output} ({', '.join(counts)})")


if __name__ == "__main__":
    main()
