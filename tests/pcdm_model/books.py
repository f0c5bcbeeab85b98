"""Books for the tests, as lists of statements."""

import re

from pcdm_model.cli import main
from tests.support import run_command, with_its_prefixes

TITLE = 'ex:book dc:title "Book"@en .'
# An ACL that lets the public read everything under http://example.org/.
ALL_PUBLIC = """<http://example.org/fcr:acl#all> a acl:Authorization ; acl:agentClass foaf:Agent ; acl:mode acl:Read ;
    acl:accessTo <http://example.org/> ; acl:default <http://example.org/> ."""


def chain(within, members):
    proxies = [f"{member}In{within[3:]}" for member in members]
    for index, (proxy, member) in enumerate(zip(proxies, members, strict=True)):
        yield from (f"{proxy} a ore:Proxy .", f"{proxy} ore:proxyIn {within} .", f"{proxy} ore:proxyFor {member} .")
        yield f"{within} pcdm:hasMember {member} ."
        if index:
            yield from (f"{proxy} iana:prev {proxies[index - 1]} .", f"{proxies[index - 1]} iana:next {proxy} .")


def page(name):
    file = f"{name}Image"
    yield from (f"{name} a pcdmworks:FileSet .", f'{name} rdfs:label "{name[3:]}" .', f"{name} pcdm:hasFile {file} .")
    yield from (f"{file} a pcdm:File .", f"{file} a pcdmuse:ServiceFile .", f'{file} ebucore:hasMimeType "image/png" .')
    yield from (f"{file} ebucore:width 40 .", f"{file} ebucore:height 60 .")
    yield f"{file} fedora:hasContent <https://files.example.org/{name[3:]}.png> ."


def section(name, *members):
    yield from (f"{name} a pcdmworks:Range .", f'{name} rdfs:label "{name[3:]}" .')
    yield from (f"{name} pcdm:hasMember {member} ." for member in members)


def book(*numbers):
    pages = [f"ex:p{number}" for number in numbers]
    return [
        "ex:book a pcdmworks:Work .",
        TITLE,
        *chain("ex:book", pages),
        *(line for name in pages for line in page(name)),
    ]


def run(folder, view, statements, *options):
    path = folder / "book.ttl"
    path.write_text(with_its_prefixes("\n".join(statements)), encoding="utf-8")
    return run_command(view, path, *options, main=main)


def without(statements, *words):
    return [line for line in statements if not any(word in line for word in words)]


DESCRIBED = [
    'ex:book dc:rights "r" ; dc:format "f" ; dc:type "t" ; dc:publisher "p" .',
    'ex:shelf a pcdm:Collection ; dc:title "Shelf" ; pcdm:hasMember ex:book .',
]


def sound(*numbers):
    """As the guidelines would have it."""
    return [re.sub(r"fedora:hasContent <.*>", "a ldp:NonRDFSource", line) for line in book(*numbers) + DESCRIBED]


def islandora(*numbers, number="<http://purl.org/co/index>"):
    yield 'ex:book a pcdm:Object ; dcterms:title "Book" .'
    for place, value in enumerate(numbers, 1):
        yield f'ex:p{place} a pcdm:Object ; dcterms:title "p{place}" ; pcdm:memberOf ex:book ; {number} {value} .'
        yield f"ex:m{place} a pcdm:File, pcdmuse:ServiceFile ; pcdm:fileOf ex:p{place} ;"
        yield f'  iana:describes <https://files.example.org/{place}.jp2> ; ebucore:hasMimeType "image/jp2" ;'
        yield "  ebucore:width 40 ; ebucore:height 60 ."
