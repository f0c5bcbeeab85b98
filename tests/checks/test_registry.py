"""Adding a check as CONTRIBUTING.md describes: one new module, in a copy of the package."""

import json
import os
import re
import shutil
import subprocess
import sys
import textwrap
from random import Random

import pytest

from benchmarks.generate import book
from rdf_examples.analysis.analyser import LARGE
from rdf_examples.checks import prefilter
from rdf_examples.checks.registry import Reads, RegisteredCheck, all_checks
from rdf_examples.sources.example import Content
from tests.support import EX, ROOT, analyser, findings, with_prefixes

RECIPE = textwrap.dedent(re.search(r"```python\n(.*?) *```", (ROOT / "CONTRIBUTING.md").read_text(), re.DOTALL)[1])
UNDECLARED = re.sub(r", reads=.*", ")", RECIPE)


@pytest.fixture(scope="module", params=[RECIPE, UNDECLARED], ids=["declares what it reads", "declares nothing"])
def python(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("package")
    shutil.copytree(ROOT / "_ext/rdf_examples", folder / "rdf_examples")
    (folder / "rdf_examples/checks/spaces.py").write_text(request.param)
    env = {**os.environ, "PYTHONPATH": os.pathsep.join([str(folder), str(ROOT / "_ext")])}

    def run(*arguments):
        ran = subprocess.run([sys.executable, *map(str, arguments)], env=env, capture_output=True, text=True)
        assert "Traceback" not in ran.stderr
        return ran.stdout

    return run


@pytest.mark.parametrize("command", ["rdf_examples check", "rdf_examples check --merge", "pcdm_model audit"])
def test_a_new_check_finds_its_fault_in_a_small_file_and_in_a_large_one(python, tmp_path, command):
    small, large = (
        book(Random(1), f"ex:book{pages}", pages).replace('"Example University', '"Example  University')
        for pages in (1, 122)
    )
    assert len(small) < LARGE < 93_000 < len(large)
    (tmp_path / "small.ttl").write_text(small)
    (tmp_path / "large.ttl").write_text(large)
    found = json.loads(python("-m", *command.split(), tmp_path, "--format", "json"))["findings"]
    places = [(item["path"].rpartition(os.sep)[2], item["line"]) for item in found if item["code"] == "double-space"]
    lines = [text[: text.index("Example  ")].count("\n") + 1 for text in (large, small)]
    assert sorted(places) == [("large.ttl", lines[0]), ("small.ttl", lines[1])]


def test_a_new_code_can_be_expected_and_ignored(python, tmp_path):
    page = tmp_path / "page.md"

    def output(text, expect, *options):
        page.write_text(f'```{{rdf-example}}\n:expect: {expect}\n\n{EX}ex:a ex:p "{text}" .\n```\n')
        return python("-m", "rdf_examples", "check", page, *options)

    assert "[unmet-expectation]" in output("a b", "double-space")
    assert not re.search(r"\[(double-space|unmet-expectation)\]", output("a  b", "double-space"))
    assert "[double-space]" in output("a  b", "syntax")
    assert "[double-space]" not in output("a  b", "syntax", "--ignore", "double-space")


@pytest.mark.parametrize(
    ("reads", "doubtful"),
    [
        (None, None),
        (Reads(), None),
        (Reads(across_subjects=True), None),
        (Reads(terms=True), set()),
        (Reads(literal=lambda _, value, __: value.text == "one"), {"http://example.org/a"}),
        (Reads(literal=lambda _, value, __: value.text == "one", across_subjects=True), None),
        (Reads(iri=lambda iri: iri.endswith("/b")), None),
        (Reads(whole_file=lambda file: "ex" in file.prefixes), None),
        (Reads(whole_file=lambda file: "other" in file.prefixes), set()),
    ],
)
def test_what_a_check_declares_decides_what_is_read(monkeypatch, reads, doubtful):
    checks = [*all_checks(), RegisteredCheck(lambda given: (), ("new",), reads, 100)]
    monkeypatch.setattr(prefilter, "all_checks", lambda: checks)
    read = analyser().read_lazily(Content(EX + 'ex:a ex:p "one" . ex:b ex:p "two" .'), lambda: "http://example.org/")
    assert (read and read[1].doubtful) == doubtful


@pytest.mark.parametrize(
    ("turtle", "code", "term"),
    [
        ("ex:a dc:titel 1 .", "unknown-term", "dc:titel"),
        ("ex:a schema:zzzzzz 1 .", "unknown-term", "schema:zzzzzz"),
        ("ex:a ex:p <http://creativecommons.org/licenses/by/9/> .", "unknown-term", "<http://creativecommons.org/licenses/by/9/>"),
        ("ex:a foaf:Person 1 .", "wrong-role", "foaf:Person"),
        ('ex:a foaf:geekcode "x" .', "deprecated-term", "foaf:geekcode"),
        ('ex:a foaf:knows "x" .', "wrong-value", "foaf:knows"),
        ('ex:a foaf:knows "ex:b" .', "wrong-value", "foaf:knows"),
        ("ex:a foaf:name ex:b .", "wrong-value", "foaf:name"),
        ("ex:a <https://xmlns.com/foaf/0.1/name> 1 .", "wrong-namespace", "<https://xmlns.com/foaf/0.1/>"),
    ],
)  # fmt: skip
def test_a_message_names_its_term_as_data(turtle, code, term):
    [finding] = findings(with_prefixes(turtle))
    assert (finding.code, finding.message.arguments["term"]) == (code, term)
