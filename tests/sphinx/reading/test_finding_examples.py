"""Every way that Turtle gets into a page, and the line and column that each is reported at."""

import shutil

import pytest

from tests.support import CASES, EX, canonical, rst

# The undeclared prefix is the one fault in each block, so its place in the source is the right answer.
BAD = "<urn:x:s> <urn:x:p> bad:x ."

RST = f"""\
Page
====

.. note::

   - item

     .. code-block:: TTL
        :caption: A caption
        :linenos:

        # comment

        {BAD}

.. code-block:: turtle

   # comment

   {BAD}

.. list-table::

   * - .. code:: turtle

          {BAD}
     - text

+-----+------------------------------------+------+
| a   | .. code-block:: turtle             | b    |
|     |                                    | c    |
| d   |    {BAD}     | e    |
+-----+------------------------------------+------+

=====  ================================  =====
a      .. code-block:: turtle            b

          {BAD}    c
=====  ================================  =====

.. rdf-example::
   :dedent: 2
   :name: named

     {BAD}

.. only:: latex

   .. sourcecode:: turtle

\t{BAD}

.. highlight:: turtle

term
   Text::

      {BAD}

::

   {BAD}
"""

MYST = f"""\
# Page

> ```turtle
> # comment
>
> {BAD}
> ```

1. item

   ~~~Turtle
   {BAD}
   ~~~

`````{{note}}
:class: tip

````{{rdf-example}}
---
caption: A caption
---

{BAD}
````
`````

```{{eval-rst}}
.. code:: turtle

   {BAD}
```
"""


def places(name, source):
    lines = enumerate(source.split("\n"), 1)
    return [(name, number, line.index("bad:") + 1, "undeclared-prefix") for number, line in lines if "bad:" in line]


@pytest.mark.parametrize(("name", "source"), [("index.rst", RST), ("index.md", MYST)], ids=["rst", "myst"])
def test_nested_blocks(project, name, source):
    project.configure(rdf_standalone=True, rst_prolog=".. |x| replace:: y\n\n.. |z| replace:: y\n")
    project.write(name, source)
    assert project.build().reports == places(name, source)


def test_the_sample_pages(project):
    shutil.copytree(CASES / "pages", project.source, dirs_exist_ok=True)
    project.configure(exclude_patterns=["myst_included.md"])
    built = project.build()
    assert built.log == ""
    assert [(example["path"], example["line"]) for example in built.examples] == [
        *[("myst_lines.md", line) for line in (4, 10, 15)],
        ("myst_included.md", 4),
        ("myst_lines.md", 25),
        *[("sphinx_lines.rst", line) for line in (6, 12)],
        ("sphinx_part.ttl", 4),
        *[("sphinx_lines.rst", line) for line in (20, 26, 30)],
        ("sphinx_part.ttl", 1),
        *[("sphinx_lines.rst", line) for line in (36, 40)],
    ]


@pytest.mark.parametrize(
    ("directive", "lines"),
    [
        ("literalinclude:: parts/a.ttl", [3]),
        ("literalinclude:: parts/a.ttl\n   :language: turtle\n   :lines: 2,6", [6]),
        ("literalinclude:: parts/a.ttl\n   :start-after: # second\n   :dedent: 2\n   :prepend: # top", [6]),
        ("literalinclude:: parts/a.ttl\n   :start-at: # second\n   :caption:\n   :lineno-match:", [6]),
        ("rdf-example:: /parts/a.ttl", [3]),
        ("include:: parts/a.ttl\n   :code: turtle\n   :number-lines:", [3]),
    ],
)
def test_a_finding_names_the_included_file(project, directive, lines):
    project.write("parts/a.ttl", f"{EX}  ex:a ex:p 1 .\n  {BAD}\n\n  # second\n  {BAD}\n".encode())
    project.write("index.rst", f"Page\n====\n\n.. {directive}\n")
    assert project.build().reports == [("a.ttl", line, 23, "undeclared-prefix") for line in lines]


def test_part_of_an_included_page(project):
    project.configure(rdf_standalone=True)
    part = "Skipped.\n\n" * 5 + ".. from here\n" + rst(BAD, title="")
    project.write("parts/a.rst", part)
    project.write("index.rst", "Page\n====\n\n.. include:: parts/a.rst\n   :start-after: from here\n")
    assert project.build().reports == places("a.rst", part)


def test_an_excerpt_keeps_the_declarations_of_its_file(project):
    project.write("parts/a.ttl", f"{EX}@base <urn:b:/> .\nex:a ex:p 1 .\nex:b ex:p <c> .\n")
    project.write("index.rst", "Page\n====\n\n.. literalinclude:: parts/a.ttl\n   :lines: 4\n")
    built = project.build()
    assert built.page().select_one("[data-view=turtle] pre").text == "ex:b ex:p <c> .\n"
    assert canonical(built.download("turtle"), base=None) == canonical(EX + "ex:b ex:p <urn:b:/c> .")


def test_other_blocks_are_left_alone(project):
    skipped = rst("ex:a ... ; ex:p 2e3", ":class: rdf-skip")
    project.write("index.rst", skipped + rst("x = 1", directive="code-block:: python", title="") + "\n::\n\n   text\n")
    built = project.build()
    assert (built.log, built.examples, len(built.page().select("pre"))) == ("", [], 3)


def test_a_tab_inside_a_literal_survives_rest(project):
    project.write("index.rst", rst(EX + 'ex:a ex:p "x\ty" .').encode())
    assert '"x\\ty"' in project.build().download("jsonld")


def test_a_csv_table_gives_the_right_line(project):
    project.configure(rdf_standalone=True)
    cell = '".. code-block:: turtle\n\n      <a> <b> ""x"", bad:x ."'
    project.write("index.rst", f"Page\n====\n\n.. csv-table::\n\n   {cell}\n".encode())
    assert [report[:2] for report in project.build().reports] == [("index.rst", 8)]


def test_part_of_a_file_through_include_keeps_its_declarations(project):
    project.write("parts/a.ttl", f"{EX}ex:a ex:p 1 .\n")
    project.write("index.rst", "Page\n====\n\n.. include:: parts/a.ttl\n   :code: turtle\n   :start-line: 1\n")
    built = project.build()
    assert (built.log, built.examples[0]["line"]) == ("", 2)
