"""Every value of a restricted Work has a marker word. No mistake in the data may make us write that word."""

import random
import re

import pytest

from pcdm_model.cli import main
from tests.support import run_command, with_its_prefixes

MARKER = "quillwort"
MODEL = "<info:fedora/fedora-system:def/model#hasModel>"
HYDRA = "http://projecthydra.org/ns/auth/"
EMBARGOED = "<http://purl.org/coar/access_right/c_f1cf>"
PUBLIC = "a acl:Authorization ; acl:agentClass foaf:Agent ; acl:mode acl:Read"
STAFF = 'a acl:Authorization ; acl:agent "staff" ; acl:mode acl:Read'


def work(name, word, access):
    """Some of its values are faulty, so that the audit has findings that would quote them."""
    return f"""
<rest/{name}> a pcdmworks:Work ;
    dc:title "The {word} diary" ;
    {access}
    dc:date "{word} day"^^xsd:date ;
    dc:subject <https://terms.example.org/{word}> ;
    dcterms:creator [ rdfs:label "Ann {word}" ] ;
    dcterms:license "www.example.org/{word}" ;
    dcterms:titel "A {word} title" ;
    pcdm:hasMember <rest/{name}/1> .
<rest/{name}/1> a pcdmworks:FileSet ;
    rdfs:label "Page {word}" ;
    pcdm:hasFile <rest/{name}/1/image> .
<rest/{name}/1/image> a pcdm:File, ldp:NonRDFSource, pcdmuse:ServiceFile ;
    rdfs:label "Scan {word}" ;
    ebucore:filename "{word}.png" ;
    ebucore:hasMimeType "image/png" ;
    ebucore:width 40 ;
    ebucore:height 60 .
"""


def permission(name, agent):
    return f"<rest/list-{name}/1> acl:accessTo <rest/{name}>, <rest/{name}/1> ; acl:mode acl:Read ; acl:agent {agent} ."


# What the open Work says, what the restricted Work says, and the rules.
WAYS = {
    "a PCDM embargo": ("", f"pcdmrights:rightsOverride {EMBARGOED} ;", ""),
    "access rights": ("", f'dcterms:accessRights {EMBARGOED} ; dcterms:available "2999-01-01"^^xsd:date ;', ""),
    "WebAC": (
        "",
        "",
        f"""<rest/fcr:acl#all> {PUBLIC} ; acl:accessTo <rest> ; acl:default <rest> .
<rest/b/fcr:acl#staff> {STAFF} ; acl:accessTo <rest/b> ; acl:default <rest/b> .""",
    ),
    "Hyrax": (
        f'{MODEL} "Book" ; acl:accessControl <rest/list-a> ;',
        f'{MODEL} "Book" ; acl:accessControl <rest/list-b> ;',
        permission("a", f"<{HYDRA}group#public>") + "\n" + permission("b", f"<{HYDRA}group#admin>"),
    ),
}


def sound(way):
    of_open, of_restricted, rules = WAYS[way]
    shelf = '<rest/shelf> a pcdm:Collection ; dc:title "Shelf" ; pcdm:hasMember <rest/a>, <rest/b> .\n'
    links = "dcterms:references <rest/b>, <rest/b/1>, <rest/b/1/image> ;"
    return shelf + work("a", "harbour", f"{of_open} {links}") + work("b", MARKER, of_restricted) + rules + "\n"


def damaged(text, chance):
    """Make one mistake. An address stays as it is: with another address, a statement is about another resource."""
    addresses = {place for found in re.finditer(r"(?<=<)rest[^>]*", text) for place in range(*found.span())}
    at = chance.choice([place for place in range(len(text) - 1) if place not in addresses and text[place] != " "])
    line_end = text.index("\n", at)
    return chance.choice(
        [
            text[:at] + text[at + 1 :],
            text[:at] + text[at].swapcase() + text[at + 1 :],
            text[:at] + chance.choice("\"'<> .;,@^\\x") + text[at:],
            text[:at] + chance.choice("\"'<> .;,@^\\x") + text[at + 1 :],
            text[:at] + text[line_end:],
        ]
    )


def all_that_we_write(folder, text, prefixes):
    (data := folder / "data.ttl").write_text(prefixes + "\n" + text)
    report = run_command("audit", data, "--format", "html", main=main)
    log = run_command("manifest", data, "--all", "--output", folder / "iiif", main=main)
    return "\n".join([report.out, log.out, log.err, *(path.read_text() for path in (folder / "iiif").iterdir())])


@pytest.mark.parametrize("way", WAYS)
def test_no_mistake_publishes_a_restricted_word(tmp_path, way):
    text = sound(way)
    prefixes = with_its_prefixes(text).removesuffix(text)
    written = all_that_we_write(tmp_path, text, prefixes)
    # The same findings about the open Work are quoted, and its manifest is written.
    assert (MARKER in written, "harbour day" in written, "Page harbour" in written) == (False, True, True)
    for seed in range(60):
        faulty = damaged(text, random.Random(f"{way} {seed}"))
        leaks = [line for line in all_that_we_write(tmp_path, faulty, prefixes).splitlines() if MARKER in line.lower()]
        assert leaks == [], (seed, set(faulty.splitlines()) - set(text.splitlines()))


@pytest.mark.parametrize("value", [f"<https://example.org/the {MARKER}>", f'"the "{MARKER}" diary"', f"'the {MARKER}"])
def test_a_malformed_value_is_not_quoted(tmp_path, value):
    text = sound("a PCDM embargo").replace(f'"The {MARKER} diary"', value)
    written = all_that_we_write(tmp_path, text, with_its_prefixes(text).removesuffix(text))
    assert (MARKER in written, "The details are not public" in written) == (False, True)
