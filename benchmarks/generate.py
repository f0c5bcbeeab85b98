"""Seeded sites and books, shaped like real guidelines."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator
from hashlib import sha1
from itertools import chain
from pathlib import Path
from random import Random

from rdf_examples.rdf.well_known import WELL_KNOWN

WORDS = "harbour tide chart shore almanac light vessel coast survey channel quay anchor season record page of the and"
EXAMPLES_PER_PAGE = 6.5


def _words(random: Random, count: int) -> str:
    return " ".join(random.choices(WORDS.split(), k=count))


def _resource(name: str, *facts: str) -> str:
    return f"{name} " + " ;\n    ".join(filter(None, facts)) + " .\n"


def _document(resources: list[str]) -> str:
    body = "\n".join(resources)
    used = set(re.findall(r"\b(\w+):\w", body))
    return "".join(f"@prefix {name}: <{iri}> .\n" for name, iri in WELL_KNOWN.items() if name in used) + "\n" + body


def _work(random: Random, name: str, members: list[str]) -> str:
    return _resource(
        name,
        "a pcdmworks:Work",
        f'dc:title "{_words(random, 5)}"@en',
        "dc:rights <http://rightsstatements.org/vocab/InC/1.0/>",
        'dc:format "book"',
        'dc:type "Text"',
        'dc:publisher "Example University Library"',
        "pcdm:memberOf ex:collection",
        "pcdm:hasMember " + ",\n        ".join(members),
    )


def _file(random: Random, name: str, use: str, media_type: str) -> str:
    size = [f"ebucore:width {random.randint(900, 4000)}", "ebucore:height 3000"] * media_type.startswith("image")
    return _resource(
        name, f"a pcdm:File, ldp:NonRDFSource, pcdmuse:{use}", f'ebucore:hasMimeType "{media_type}"', *size
    )


def _page(random: Random, name: str, files: int) -> Iterator[str]:
    kinds = [("ServiceFile", "image/jpeg"), ("ExtractedText", "text/plain"), ("ExtractedText", "text/html")][:files]
    names = [f"{name}File{index}" for index in range(max(files, 1))]
    yield _resource(
        name, "a pcdmworks:FileSet", f'rdfs:label "{_words(random, 2)}"', f"pcdm:hasFile {', '.join(names)}"
    )
    for file, kind in zip(names, kinds, strict=False):
        yield _file(random, file, *kind)


def _proxies(work: str, pages: list[str]) -> Iterator[str]:
    for index, page in enumerate(pages):
        before = f"iana:prev {pages[index - 1]}Proxy" if index else ""
        after = f"iana:next {pages[index + 1]}Proxy" if index + 1 < len(pages) else ""
        yield _resource(f"{page}Proxy", "a ore:Proxy", f"ore:proxyIn {work}", f"ore:proxyFor {page}", before, after)


def book(random: Random, name: str, pages: int, files: int = 3) -> str:
    names = [f"{name}Page{number}" for number in range(1, pages + 1)]
    filesets = [resource for page in names for resource in _page(random, page, files)]
    return _document([_work(random, name, names), *_proxies(name, names), *filesets])


def _stored(random: Random, number: int) -> str:
    """One resource as Fedora returns it: long IRIs, and many like values."""
    iri = f"https://repo.example.org/rest/{random.getrandbits(128):032x}/objects/{number}"
    contents = ",\n        ".join(f"<{iri}/pages/page_{index}>" for index in range(random.randint(1, 20)))
    facts = [
        "a fedora:Container, fedora:Resource, ldp:DirectContainer, ldp:RDFSource",
        f'fedora:created "2024-10-{random.randint(10, 28)}T21:07:15Z"^^xsd:dateTime',
        f"fedora:hasParent <{iri}>",
        f"ldp:membershipResource <{iri}>",
        "ldp:hasMemberRelation pcdm:hasMember",
        f"ldp:contains {contents}",
    ]
    return _document([_resource(f"<{iri}/pages>", *facts)])


def example(random: Random, number: int) -> str:
    """Of 5 to 30 triples, except that one in fifty has about 200. One in ten breaks a rule."""
    name = f"ex:item{number}"
    if number % 50 == 25:
        return book(random, name, 8)
    if number % 10 == 3:
        return book(random, name, 2, files=0).replace('    dc:format "book" ;\n', "")
    pages = [f"{name}Page{index}" for index in range(random.randint(2, 4))]
    kinds = [
        lambda: _document([_work(random, name, pages)]),
        lambda: _document(list(_page(random, name, random.randint(1, 3)))),
        lambda: _document(list(_proxies(name, pages))),
        lambda: book(random, name, random.randint(1, 2), files=random.randint(0, 1)),
        lambda: _stored(random, number),
    ]
    return random.choice(kinds)()


def write_site(folder: Path, examples: int, seed: int = 1) -> None:
    """The pages, without a conf.py."""
    random = Random(seed)
    pages: dict[int, list[str]] = {}
    for number in range(examples):
        prose = textwrap.fill(_words(random, 60).capitalize() + ".", 100)
        block = textwrap.indent(example(random, number), "   ")
        section = f"Example {number}\n{'-' * 20}\n\n{prose}\n\n.. code-block:: turtle\n\n{block}\n"
        pages.setdefault(int(number / EXAMPLES_PER_PAGE), []).append(section)
    for index, sections in pages.items():
        path = folder / f"part{index // 10}" / f"page{index}.rst"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"Page {index}\n{'=' * 20}\n\n" + "".join(sections))
    (folder / "index.rst").write_text("Site\n====\n\n.. toctree::\n   :glob:\n   :maxdepth: 1\n\n   */*\n")


def write_prose(folder: Path, pages: int) -> Path:
    """Pages with headings, lists and other code. It returns the one more page that has Turtle."""
    random = Random(1)
    folder.mkdir(parents=True)
    for index in range(pages):
        prose = (textwrap.fill(_words(random, 80).capitalize() + ".", 100) for _ in range(6))
        body = "".join(f"Part {n}\n------\n\n{text}\n\n- *One*\n- ``two``\n\n" for n, text in enumerate(prose))
        code = ".. note:: See :doc:`page0`.\n\n.. code-block:: python\n\n   print(1)\n"
        (folder / f"page{index}.rst").write_text(f"Page {index}\n{'=' * 20}\n\n{body}{code}")
    block = textwrap.indent(book(random, "ex:book", 1), "   ")
    (page := folder / "turtle.rst").write_text(f"Book\n====\n\n.. code-block:: turtle\n\n{block}")
    return page


_ROOT = "https://repo.example.org/rest"
_PAGES = 24


def write_export(folder: Path, resources: int) -> None:
    """As Fedora's export tool writes it: a file for each resource, with the server's statements and no membership."""
    names = "fedora ldp pcdm pcdmworks pcdmuse ore iana dc ebucore premis rdfs xsd"
    head = "".join(f"@prefix {name}: <{WELL_KNOWN[name]}> .\n" for name in names.split())
    works = [f"works/{number // 500}/{number}" for number in range(resources // (4 * _PAGES + 4))]
    members = _container("books", "hasMemberRelation pcdm:hasMember", works)
    top = [("books", ["a pcdm:Collection", 'dc:title "Books"', f"ldp:contains <{_ROOT}/works>"]), ("works", members)]
    for count, (path, facts) in enumerate(chain(top, *map(_stored_work, works))):
        time = f'"2024-05-14T10:{count // 60_000 % 60:02}:{count // 1000 % 60:02}.{count % 1000:03}Z"^^xsd:dateTime'
        kind = "fedora:Binary, ldp:NonRDFSource" if path.endswith("image") else "fedora:Container, ldp:RDFSource"
        managed = [f"a fedora:Resource, {kind}", f"fedora:created {time}", f"fedora:lastModified {time}"]
        managed += ['fedora:createdBy "ingest"', 'fedora:lastModifiedBy "ingest"']
        (file := folder / f"{path}.ttl").parent.mkdir(parents=True, exist_ok=True)
        file.write_text(head + _resource(f"<{_ROOT}/{path}>", *managed, *facts))


def _container(owner: str, relation: str, contents: list[str]) -> list[str]:
    links = [f"ldp:contains <{_ROOT}/{path}>" for path in contents]
    return ["a ldp:DirectContainer", f"ldp:membershipResource <{_ROOT}/{owner}>", f"ldp:{relation}", *links]


def _stored_work(work: str) -> Iterator[tuple[str, list[str]]]:
    pages, proxies = ([f"{work}/{part}/{n}" for n in range(_PAGES)] for part in ("pages", "order"))
    description = [f'dc:{name} "{name} of {work}"' for name in ("title", "rights", "format", "type", "publisher")]
    yield work, ["a pcdmworks:Work", *description, f"pcdm:hasFile <{_ROOT}/{work}/image>"]
    yield f"{work}/image", ["a pcdm:File, pcdmuse:ThumbnailImage"]
    yield f"{work}/pages", _container(work, "hasMemberRelation pcdm:hasMember", pages)
    yield f"{work}/order", _container(work, "isMemberOfRelation ore:proxyIn", proxies)
    for n, (page, proxy) in enumerate(zip(pages, proxies, strict=True)):
        links = [
            f"iana:{name} <{_ROOT}/{proxies[at]}>"
            for name, at in (("prev", n - 1), ("next", n + 1))
            if 0 <= at < _PAGES
        ]
        yield proxy, ["a ore:Proxy", f"ore:proxyFor <{_ROOT}/{page}>", *links]
        yield page, ["a pcdmworks:FileSet", f'rdfs:label "Page {n}"', f"ldp:contains <{_ROOT}/{page}/files>"]
        yield f"{page}/files", _container(page, "hasMemberRelation pcdm:hasFile", [f"{page}/files/image"])
        facts = ['ebucore:hasMimeType "image/jpeg"', "ebucore:width 4000", f'premis:hasSize "{n}0512"^^xsd:long']
        digest = f"premis:hasMessageDigest <urn:sha1:{sha1(page.encode()).hexdigest()}>"
        yield f"{page}/files/image", ["a pcdm:File, pcdmuse:ServiceFile", *facts, digest]


UNIQUE_NUMBERS = """@prefix sh: <http://www.w3.org/ns/shacl#> .
<http://example.org/unique> sh:targetClass <http://example.org/Record> ; sh:sparql [ sh:select '''
    PREFIX ex: <http://example.org/>
    SELECT $this ?value WHERE {
        $this ex:number ?value .
        ?other a ex:Record ; ex:number ?value .
        FILTER (?other != $this)
    }''' ] .
"""


def records(count: int) -> str:
    """The first and the last have the same number."""
    lines = (
        f'ex:r{index} a ex:Record ; ex:in ex:list ; ex:number "N{index % (count - 1)}" ; ex:size {index} .\n'
        for index in range(count)
    )
    return "@prefix ex: <http://example.org/> .\n" + "".join(lines)
