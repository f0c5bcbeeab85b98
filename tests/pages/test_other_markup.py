"""Blocks in pages that are not written for Sphinx, each reported at its true line and column."""

import json

import pytest

from rdf_examples.pages.markdown import has_myst_markup
from tests.support import check, rst

BAD = "<urn:x:s> <urn:x:p> oops ."
ESCAPED = BAD.replace("<", "&lt;")
PAGES = {
    "nested.md": f"""\
- item

    === "Tab"

        ???+ note "Folded"
            > ```ttl hl_lines="1"
            > {BAD}
            > ```

        ~~~ {{ #id .turtle }}
        {BAD}
        ~~~

Term
:   ```turtle:file.ttl
    {BAD}
    ```

<pre class="turtle">{ESCAPED}</pre>
""",
    "myst.md": f"""\
```{{note}}
Text.
```

!!! tip
    ```turtle
    {BAD}
    ```

```turtle
{BAD}
```

```{{code-tab}} turtle
{BAD}
```
""",
    "page.mdx": f"""\
import Tabs from '@theme/Tabs';

<Tabs>
  <TabItem value="a">
      ```turtle title="a.ttl" {{1}}
      {BAD}
      ```
  </TabItem>
</Tabs>
""",
    "spec.html": f"""\
<p>Caf&eacute; <pre class="example nohighlight turtle" title="a > b">
  <b>&lt;urn:x:s&gt;</b> <a
     href="#p">&#60;urn:x:p&#x3E;</a>&nbsp;<span class="x">oops</span> .
</pre>
<div class="highlight-turtle"><div><pre><code>{ESCAPED}</code></pre></div></div>
<pre><code class="language-ttl">{ESCAPED}</code></pre>
<pre class="example" data-content-type="text/turtle" data-transform="updateExample"><!--
  ****<urn:x:s>**** <urn:x:p> oops .
--></pre>
<script type="text/turtle">{BAD}</script>
""",
    "spec.bs": f"""\
<xmp highlight=turtle>
  {BAD}
</xmp>

<div class=example>
    ```turtle
    {BAD}
    ```
</div>
""",
    "page.adoc": f"[source,turtle]\n.Title\n----\n<urn:x:a> <urn:x:b> 1 . <1>\n{BAD}\n----\n",
    "tabs.rst": f".. tabs::\n\n   .. code-tab:: turtle My label\n\n      {BAD}\n\n"
    f".. card:: Title\n\n   Head\n   ^^^\n   .. code:: ttl\n\n      {BAD}\n   +++\n   Foot\n",
    "notes.txt": f"Some notes.\n\n```turtle\n{BAD}\n```\n",
}


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize("name", PAGES)
def test_every_block_is_found_at_its_place(project, name, line_end):
    lines = enumerate(PAGES[name].split("\n"), 1)
    expected = [(name, number, line.index("oops") + 1, "syntax") for number, line in lines if "oops" in line]
    ran = check(project.write(name, PAGES[name].replace("\n", line_end).encode()))
    assert (ran.reports, json.loads(ran.out)["examples"]) == (expected, len(expected))


def passed_over(ran):
    return {item["kind"]: item["count"] for item in json.loads(ran.out)["not_checked"] if "blocks" in item["kind"]}


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.md", f"Text.\n<!-- rdf-skip -->\n```turtle\n{BAD}\n```\n"),
        ("a.md", f"<!-- rdf-skip: a fragment -->\n\n```{{code-block}} turtle\n:caption: A\n{BAD}\n```\n"),
        ("a.md", f"- item\n\n  <!-- rdf-skip -->\n  ```turtle\n  {BAD}\n  ```\n"),
        ("a.md", f"```turtle rdf-skip\n{BAD}\n```\n"),
        ("a.rst", ".. rdf-skip\n" + rst(BAD, title="")),
        ("a.mdx", f"{{/* rdf-skip */}}\n```turtle\n{BAD}\n```\n"),
        ("a.html", f"<!-- rdf-skip -->\n<pre class=turtle>{ESCAPED}</pre>"),
        ("a.bs", f"<!-- rdf-skip -->\n<div class=example><pre highlight=turtle>{ESCAPED}</pre></div>"),
        ("a.adoc", f"// rdf-skip\n[source,turtle]\n{BAD}\n"),
    ],
)
def test_a_marker_skips_one_block_and_that_is_said(project, name, text):
    following = {"rst": rst("<a> <b> 1 .", title=""), "html": "<pre class=ttl>[] a [] .</pre>"}
    following["adoc"] = "\n[,turtle]\n<a> <b> 1 .\n"
    path = project.write(name, text + following.get(name[2:], "\n\n```turtle\n<a> <b> 1 .\n```\n"))
    ran = check(path)
    assert (ran.reports, json.loads(ran.out)["examples"], passed_over(ran)) == ([], 1, {"skipped-blocks": 1})
    if name in ("a.md", "a.rst"):
        built = project.build("-D", "suppress_warnings=toc,myst", quiet=False)
        assert (built.reports, len(built.examples)) == ([], 1)
        assert "Not checked: 1 block marked rdf-skip" in built.log


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.md", "```\n@prefix ex: <urn:x:> .\n```\n"),
        ("a.md", f"Text.\n\n    ```turtle\n    {BAD}\n    ```\n"),
        ("a.md", f"<details>\n```turtle\n{BAD}\n```\n"),
        ("a.rst", "::\n\n   @prefix ex: <urn:x:> .\n"),
        ("a.html", "<pre class=example>@prefix ex: &lt;urn:x:> .</pre>"),
    ],
)
def test_a_block_that_only_looks_like_turtle_is_named(project, name, text):
    ran = check(project.write(name, text))
    assert (ran.reports, passed_over(ran)) == ([], {"other-blocks": 1})


@pytest.mark.parametrize(
    ("snippet", "lines"),
    [
        ('--8<-- "a.ttl"', [3]),
        ('--8<-- "a.ttl:3:3"', [3]),
        ('--8<-- "a.ttl:5:"', []),
        ("-8<- 'a.ttl:part'", [3]),
        ("--8<--\n; gone.ttl\na.ttl:1:1\na.ttl:3:\n--8<--\nex:c ex:p 1 .", [3]),
    ],
)
def test_snippets(project, snippet, lines):
    data = f"@prefix ex: <urn:x:> .\n# --8<-- [start:part]\n{BAD}\n# --8<-- [end:part]\nex:b ex:p 1 .\n"
    project.write("parts/a.ttl", data)
    project.write("mkdocs.yml", "x: !!python/name:a.b\nmarkdown_extensions:\n- pymdownx.snippets: {base_path: [parts]}")
    ran = check(project.write("docs/a.md", f"```turtle\n{snippet}\n```\n"))
    assert (ran.reports, json.loads(ran.out)["examples"]) == ([("a.ttl", line, 21, "syntax") for line in lines], 1)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.md", '```turtle\n--8<-- "{}"\n```\n'),
        ("a.html", '\n<pre class="example" data-include="{}"></pre>'),
        ("a.bs", "\n<pre class=include-code>\npath: {}\nhighlight: turtle\n</pre>"),
    ],
)
@pytest.mark.parametrize("included", ["a.ttl", "none.ttl", "https://example.org/a.ttl"])
def test_an_included_file_is_read_or_reported(project, name, text, included):
    project.write("a.ttl", BAD)
    expected = ("a.ttl", 1, 21, "syntax") if included == "a.ttl" else (name, 2, 1, "unreadable")
    assert check(project.write(name, text.format(included))).reports == [expected]


def test_fix_reaches_a_nested_fence_but_writes_no_html(project):
    slip = "<a> a <http://xmlns.com/foaf/0.1/person> ."
    nested = project.write("a.md", f"!!! note\n    ```turtle\n    {slip}\n    ```\n")
    html = project.write("a.html", text := f"<pre class=turtle>{slip.replace('<', '&lt;')}</pre>")
    assert [report[0] for report in check("--fix", nested, html).reports] == ["a.html"]
    assert html.read_text() == text


def test_plain_markdown_gives_what_myst_gives(project):
    fences = [
        f"> ```turtle\n> {BAD}\n> ```",
        f"1. a\n\n   ~~~TTL\n   \t{BAD}\n   ~~~",
        "```turtle\n```",
        f"```turtle\n{BAD}",
    ]
    text = "---\ntitle: A\n---\n# Page\n\n````text\n```turtle\nno\n```\n````\n\n" + "\n\n".join(fences)
    assert not has_myst_markup(text)
    assert check(project.write("index.md", text)).reports == project.build().reports != []
