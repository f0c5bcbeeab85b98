"""The plug-in API, through the plug-in that the manual prints."""

import ast
import doctest
import json
import os
import re
import subprocess
import sys

import pytest

import rdf_examples
from tests.support import EX, ROOT, rst

PLUGIN = (ROOT / "docs/label_plugin.py").read_text()
TURTLE = EX + 'ex:a <http://www.w3.org/2000/01/rdf-schema#label> "<b>Pot</b>" .\nex:b ex:p 1 .'


def with_plugin(project, code):
    project.write("labels.py", code)
    project.write(
        "conf.py",
        "import sys\nsys.dont_write_bytecode = True\nsys.path.insert(0, '.')\nextensions = ['labels']\n".replace(
            "'.'", repr(str(project.source))
        ),
    )
    project.write("index.rst", rst(TURTLE, ":name: pots"))
    return project.build(alone=True)


def test_a_check_and_a_view(project):
    built = with_plugin(project, PLUGIN)
    assert built.reports == [("index.rst", 9, 4, "no-label")]
    assert built.page().select_one("[data-view=labels] li [data-rdf]").text == "<b>Pot</b>"
    assert (built.examples[0]["files"]["labels"], built.download("labels")) == ("_rdf/index/pots.txt", "<b>Pot</b>")


def test_a_failing_plug_in_is_a_finding_and_an_edit_to_it_is_noticed(project):
    with_plugin(project, PLUGIN)
    built = with_plugin(project, PLUGIN.replace("value.text)", "value.txet)"))
    assert [report[3] for report in built.reports] == ["plugin-failure", "no-label"]
    assert ("Traceback" in built.log, "jsonld" in built.examples[0]["files"]) == (False, True)


def test_pcdm_model_uses_only_the_public_names_and_the_manual_lists_them():
    for path in (ROOT / "_ext/pcdm_model").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("rdf_examples"):
                assert node.module == "rdf_examples"
                assert {alias.name for alias in node.names} <= set(rdf_examples.__all__)
        assert not re.search(r"(context|graph|data)\._", path.read_text())
    manual = (ROOT / "docs/plugins.md").read_text()
    assert [name for name in rdf_examples.__all__ if name not in manual] == []


def test_the_manuals_messages():
    failed, tried = doctest.testfile(str(ROOT / "docs/plugins.md"), module_relative=False, encoding="utf-8")
    assert (failed, tried > 0) == (0, True)


def test_the_manuals_walk_and_grouping(tmp_path, monkeypatch, capsys):
    dated = '<http://e.org/a> <http://e.org/p> "{}"^^<http://www.w3.org/2001/XMLSchema#date> .'
    for name in ("a", "inner/b", ".hidden/c", "_build/d"):
        (path := tmp_path / f"export/{name}.ttl").parent.mkdir(parents=True, exist_ok=True)
        path.write_text(dated.format(name))
    monkeypatch.chdir(tmp_path)
    exec((ROOT / "docs/plugins.md").read_text().rpartition("```python\n")[2].partition("```")[0], {})
    assert capsys.readouterr().out == '2 findings such as: "a" is not a valid xsd:date\n'
    assert next(rdf_examples.walk(tmp_path / "export"))[1:] == (["inner"], ["a.ttl"], [".hidden", "_build"])


@pytest.mark.parametrize(
    ("message", "causes"),
    [
        ('f"{context.name(resource)} has no {{label}}"', ["ex:b has no {label}", "ex:c has no {label}"]),
        ('Message("{name} has none", name=particular(context.name(resource), "a pot"))', ["a pot has none"]),
    ],
    ids=["a plain string", "a Message"],
)
def test_a_plug_ins_findings_are_grouped_by_cause(project, message, causes):
    code = PLUGIN.replace('f"{context.name(resource)} has no label"', message)
    project.write("labels.py", code.replace("import Item,", "import Message, particular, Item,"))
    project.write("conf.py", f"import sys\nsys.path.insert(0, {str(project.source)!r})\nextensions = ['labels']\n")
    project.write("pots.ttl", TURTLE + "\nex:c ex:p 2 .")
    arguments = ["check", "--conf", ".", "pots.ttl", "--statistics", "--format", "json"]
    done = subprocess.run([sys.executable, "-m", "rdf_examples", *arguments], cwd=project.source, capture_output=True)
    [kind] = json.loads(done.stdout)["statistics"]
    assert [cause["cause"] for cause in kind["causes"]] == causes


def test_the_walk_reports_a_folder_that_cannot_be_opened(tmp_path, monkeypatch):
    def refusing(call):
        def refuse(path, *more, **options):
            if "locked" in str(path).removeprefix(str(tmp_path)):
                raise PermissionError(13, "Permission denied", str(path))
            return call(path, *more, **options)

        return refuse

    (tmp_path / "locked").mkdir()
    errors = []
    with monkeypatch.context() as patch:
        for name in ("scandir", "stat"):
            patch.setattr(f"os.{name}", refusing(getattr(os, name)))
        assert list(rdf_examples.walk(tmp_path, errors.append)) == [(str(tmp_path), ["locked"], [], [])]
    assert [error.filename for error in errors] == [str(tmp_path / "locked")]
