"""The command and the build report the same findings for the same site."""

import json
import re
from pathlib import Path
from random import Random

import pytest

from tests.support import EX, check, rst, with_its_prefixes

DCTERMS = "<http://purl.org/dc/terms/>"
ONTOLOGY = with_its_prefixes(f"{DCTERMS} a owl:Ontology . dcterms:shelfMark a rdf:Property .\n")
DECLARING = f"@prefix d: {DCTERMS} .\n<urn:x:a> d:title 'A' .\n"
# Each is valid itself, so that any finding is about the pages.
LOOSE = [
    ONTOLOGY,
    DECLARING,
    "@prefix d: <http://xmlns.com/foaf/0.1/> .\n<urn:x:a> d:name 'A' .\n",
    EX + "ex:a ex:p 1 .\n",
]
BLOCKS = [
    "ex:a dcterms:shelfMark 'A1' .",
    "ex:a d:Title 'A' .",
    "ex:a d:title 'A' ; ... .",
    "my:book my:about ex:a .",
    "ex:a a ex:Pot .",
    "ex:a ex:p '1901'^^xsd:date .",
    "ex:a ex:p 1\nex:b ex:p 2 .",
    EX + "ex:a d:title 'A' .",
    f"@prefix d: {DCTERMS} .\n<urn:x:b> d:titel 'B' .",
    "@prefix my: <https://purl.org/dc/terms/> .\n<urn:x:b> my:title 'B' .",
]
SHAPES = with_its_prefixes("ex:lidded sh:targetClass ex:Pot ; sh:path ex:lid ; sh:minCount 1 .")
_LOGGED = re.compile(r"^(.+?):(\d+):(\d+): (ERROR|WARNING|note): (.*) \[rdf\.([\w-]+)\]$", re.MULTILINE)


def agreed_findings(project):
    """Return the codes that both report, after comparing their places, severities and exit statuses."""
    built = project.build(quiet=False)
    ran = check("--conf", project.source, "--strict", project.source)
    in_build = {
        (Path(path).resolve(), int(line), int(column), severity.lower(), code)
        for path, line, column, severity, _, code in _LOGGED.findall(built.log)
    }
    in_command = {
        (Path(item["path"]).resolve(), *(item[key] for key in ("line", "column", "severity", "code")))
        for item in json.loads(ran.out)["findings"]
    }
    assert (in_build, built.status) == (in_command, ran.status), built.log
    return sorted(code for *_, code in in_build)


def test_a_loose_ontology_vouches_for_its_terms(project):
    project.write("index.rst", rst(BLOCKS[0]))
    assert agreed_findings(project) == ["unknown-term"]
    project.write("terms.ttl", ONTOLOGY)
    assert agreed_findings(project) == []


def test_a_loose_file_lends_its_prefixes_unless_it_is_excluded(project):
    project.write("index.rst", rst(BLOCKS[1]))
    project.write("data/data.ttl", DECLARING)
    assert agreed_findings(project) == ["unknown-term"]
    project.configure(exclude_patterns=["data"])
    assert agreed_findings(project) == ["undeclared-prefix"]


def test_the_build_names_the_loose_files_that_it_does_not_check(project):
    project.write("index.rst", "Site\n====\n\n.. literalinclude:: shown.ttl\n")
    project.write("shown.ttl", DECLARING)
    project.write("broken.ttl", "<a> <b>")
    built = project.build(quiet=False)
    [line] = [line for line in built.log.splitlines() if "no page includes" in line]
    assert (built.status, "1 Turtle file" in line, "broken.ttl" in line) == (0, True, True)


@pytest.mark.parametrize("seed", range(20))
def test_generated_sites(project, seed):
    random = Random(seed)
    project.write("rules/shapes.ttl", SHAPES)
    project.configure(
        exclude_patterns=["parts"],
        rdf_shapes=random.choice([[], ["rules"]]),
        rdf_standalone=random.random() < 0.2,
        rdf_prefixes=random.choice([{}, {"my": "http://example.org/my/"}]),
        suppress_warnings=random.choice([[], [], ["rdf.unknown-term"]]),
    )
    for name in random.sample(["a.ttl", "sub/b.ttl", "z.nt.ttl", "parts/excluded.ttl"], random.randint(0, 3)):
        project.write(name, random.choice(LOOSE))
    project.write("parts/shared.txt", rst(random.choice(BLOCKS), title=""))
    project.write("included.ttl", random.choice(LOOSE))
    extras = ["", "\n.. include:: /parts/shared.txt\n", "\n.. literalinclude:: /included.ttl\n", "\n:rdf:`d:titel`\n"]
    for name in random.sample(["a.rst", "a-b.rst", "sub/c.rst", "z.rst", "b.md", "sub/d.md"], 4):
        blocks = random.choices(BLOCKS, k=random.randint(1, 3))
        if name.endswith(".md"):
            project.write(name, "# Page\n" + "".join(f"\n```turtle\n{block}\n```\n" for block in blocks))
        else:
            project.write(
                name, "Page\n====\n" + "".join(rst(block, title="") for block in blocks) + random.choice(extras)
            )
    assert agreed_findings(project)
