"""Books for the tests, as lists of statements."""

from pcdm_model.cli import main
from tests.support import run_command, with_prefixes

TITLE = 'ex:book dc:title "Book"@en .'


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
    path.write_text(with_prefixes("\n".join(statements)))
    return run_command(view, path, *options, main=main)
