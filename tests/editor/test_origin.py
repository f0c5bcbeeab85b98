"""Where the build says that an example is written."""

import json

import pytest

from rdf_examples.editor.origin import Origins
from rdf_examples.editor.packages import FOLDER
from rdf_examples.sources.example import Content, Example
from tests.support import EX, ROOT, rst

GITLAB = "https://gitlab.example.org/library/site/-/edit/main/docs/{path}"


def origin_of_file(tmp_path, relative):
    (tmp_path / "repository/.git").mkdir(parents=True)
    root = tmp_path / "repository/docs"
    return Origins(GITLAB, root, "utf-8").of(Example(Content(""), str((root / relative).resolve())), relative)


@pytest.mark.parametrize(
    ("relative", "end"),
    [("a b#1.ttl", "main/docs/a%20b%231.ttl"), ("../examples/é.ttl", "main/examples/%C3%A9.ttl")],
)
def test_the_address_leads_from_the_sources_to_the_file(tmp_path, relative, end):
    assert origin_of_file(tmp_path, relative)["url"] == f"https://gitlab.example.org/library/site/-/edit/{end}"


@pytest.mark.parametrize("relative", ["../../elsewhere.ttl", "../.venv/site-packages/a.ttl"])
def test_a_file_that_is_not_in_the_repository_is_not_named(tmp_path, relative):
    assert origin_of_file(tmp_path, relative) is None


@pytest.mark.parametrize("url", ["https://github.com/a/b/edit/main/", "javascript:alert('{path}')", True])
def test_an_address_that_cannot_work_is_refused_with_an_example(project, url):
    project.configure(rdf_edit_url=url)
    built = project.build()
    assert built.status != 0
    assert "rdf_edit_url: expected a URL with {path} in it, such as 'https://github.com/" in built.log
    assert "Traceback" not in built.log


def test_a_rebuild_follows_the_setting_and_the_line(site_url, project):
    def origin():
        return json.loads((project.build().out / "_rdf/editor/examples/index/own.json").read_text())["origin"]

    page = rst(EX + "ex:a ex:p 1 .", ":name: own")
    project.write("index.rst", page)
    project.configure(rdf_editor=str(ROOT / FOLDER))
    assert origin() is None
    project.configure(rdf_editor=str(ROOT / FOLDER), rdf_edit_url=GITLAB)
    assert origin()["stretches"][0]["line"] == 7
    project.edit("index.rst", "\n" + page)
    assert origin()["stretches"][0]["line"] == 8


SOURCES = {
    "grid.rst": (
        "+--------------------------+---+\n| .. code-block:: turtle   | b |\n|                          |   |\n"
        "|    <a> <b> 1 .           |   |\n+--------------------------+---+\n",
        [],
    ),
    "list.rst": (".. list-table::\n\n   * - .. code-block:: turtle\n\n          <a> <b> 1 .\n", [(0, 5, " " * 10)]),
    "windows.rst": ("\ufeff.. code-block:: turtle\r\n\r\n   <a> <b> 1 .\r\n", [(0, 3, "   ")]),
    "tabs.rst": (".. code-block:: turtle\n\n\t<a> <b> 1 ;\n\t\t<c> 2 .\n", [(0, 3, "\t")]),
    "gaps.rst": (".. literalinclude:: parts/a.ttl\n   :language: turtle\n   :lines: 1,3\n", [(0, 1, ""), (1, 3, "")]),
}


def test_only_lines_that_an_example_has_to_itself_can_be_pasted_over(site_url, project):
    project.configure(rdf_editor=str(ROOT / FOLDER), rdf_edit_url=GITLAB)
    project.write("parts/a.ttl", "<a> <b> 1 .\n<a> <b> 2 .\n<a> <b> 3 .\n")
    for name, (source, _) in SOURCES.items():
        project.write(name, source.encode())
    folder = project.build(strict=False).out / "_rdf/editor/examples"
    for name, (_, wanted) in SOURCES.items():
        (start,) = (folder / name.removesuffix(".rst")).iterdir()
        stretches = json.loads(start.read_text())["origin"]["stretches"]
        assert [(item["first"], item["line"], item["margin"]) for item in stretches] == wanted, name
