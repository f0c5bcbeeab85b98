"""A reader's own data in the page, which can never disagree with the command."""

import json
import re
from collections import defaultdict
from functools import cache
from pathlib import Path
from unittest.mock import patch
from urllib.parse import quote
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest
import rdflib
from playwright.sync_api import expect

from rdf_examples.editor.packages import FOLDER
from rdf_examples.findings import Audience
from tests.browser.test_editor import SLOW, settled
from tests.formats.test_w3c import BASE, MF, NOT_TURTLE
from tests.shacl.probes import PROBES, constraint, pot
from tests.support import CASES, EX, ROOT, check, outside_data, rst, serving, with_its_prefixes, with_prefixes
from tests.views.test_graph_form import PROXY, assert_proxy_is_between_its_neighbours

TOO_LARGE = b"#" * (10 * 2**20 + 1)


@pytest.fixture(scope="module")
def own_data(visit_once, site_url):
    return visit_once(f"{site_url}source/check.html", permissions=["clipboard-read", "clipboard-write"])


def test_own_data_pasted_chosen_dropped_and_linked(own_data, site_url):
    page = own_data
    expect(page.locator(".rdf-privacy")).to_contain_text("Nothing leaves your browser")
    sent = []
    page.context.on("request", lambda request: sent.append((request.method, "secret" in request.url)))
    page.locator("textarea").fill(EX + 'ex:a dc:title "secret" .')
    expect(settled(page)).to_have_text("Findings: 1.")
    page.get_by_role("button", name="Fix").click()
    expect(settled(page)).to_have_text("No findings. Triples: 1.")
    assert set(sent) == {("GET", False)}

    page.get_by_role("button", name="Copy link").click()
    expect(page.locator(".rdf-outcome")).to_have_text("Copied")
    link = page.evaluate("navigator.clipboard.readText()")

    book = (ROOT / "examples/book.ttl").read_text()
    chooser = page.locator(".rdf-editing input[type=file]")
    chooser.set_input_files({"name": "a.ttl", "mimeType": "text/turtle", "buffer": book.encode("utf-16")})
    expect(page.locator(".rdf-status")).to_have_text("No findings. Triples: 87.")
    page.get_by_label("Nothing is left out").check()
    expect(page.locator(".rdf-live [data-view=outline]")).to_contain_text("Spring tides")
    chooser.set_input_files({"name": "a.ttl", "mimeType": "text/turtle", "buffer": b"# caf\xe9"})
    expect(page.locator(".rdf-live-findings code")).to_have_text(["encoding"])

    dropped = page.evaluate_handle(
        "() => { const data = new DataTransfer(); data.items.add(new File(['<a> <b>'], 'a.ttl')); return data }"
    )
    page.locator(".rdf-editing").dispatch_event("drop", {"dataTransfer": dropped})
    expect(page.locator(".rdf-live-findings code")).to_have_text(["syntax"])

    page.goto(link)
    expect(page.locator(".rdf-live [data-view=diagram]")).to_contain_text("secret")
    page.goto(f"{site_url}source/check.html#turtle=%E0%A4%A")
    expect(page.locator(".rdf-status")).to_contain_text("This link is damaged")


def test_the_editor_lays_a_proxy_out_as_the_build_does(own_data):
    own_data.get_by_role("textbox", name="Data to check").fill(with_its_prefixes(PROXY))
    diagram = own_data.locator(".rdf-live [data-view=diagram]")
    expect(diagram.locator(".rdf-edge")).to_have_count(4, **SLOW)
    svg = ElementTree.fromstring(diagram.locator("svg").evaluate("svg => new XMLSerializer().serializeToString(svg)"))
    assert_proxy_is_between_its_neighbours(svg)


def test_text_stays_text_and_too_much_is_refused(own_data, site_url):
    attack = "</textarea></pre></text></svg><img src=x onerror=alert(1)><script>alert(2)</script>"
    book = (ROOT / "examples/book.ttl").read_text().replace("Title page", attack)
    turtle = book + with_prefixes(f'<javascript:alert(3)> dc:date "{attack}"^^xsd:date .')
    page = own_data
    page.goto(f"{site_url}source/check.html#turtle={quote(turtle)}&whole")
    settled(page)
    for part in (".pce-wrapper", ".rdf-live-findings", "[data-view=jsonld]", "[data-view=outline]"):
        expect(page.locator(part)).to_contain_text("</textarea></pre>")
    # In a label, a word joiner keeps a viewer from taking it for a tag.
    expect(page.locator("[data-view=iiif]")).to_contain_text("<\u2060/textarea><\u2060/pre>")
    expect(page.locator(".rdf-editing :is(img, script, [href^=javascript])")).to_have_count(0)

    area = page.get_by_role("textbox", name="Data to check")
    area.focus()
    page.keyboard.insert_text("#" * 200_001)
    expect(page.locator(".rdf-status")).to_contain_text("more than 200,000 characters")
    assert area.input_value() == turtle


def test_json_ld_is_checked_and_a_refused_file_takes_its_findings_and_views_away(own_data, site_url):
    page = own_data
    page.goto(f"{site_url}source/check.html#turtle=")
    chooser = page.locator(".rdf-editing input[type=file]")
    data = b'{"@context": "https://example.org/context", "@id": "urn:x:a", "dct:Title": "Atlas"}'
    context = b'{"@context": {"dct": "http://purl.org/dc/terms/"}}'
    chooser.set_input_files({"name": "a.jsonld", "mimeType": "application/ld+json", "buffer": data})
    expect(page.locator(".rdf-status")).to_have_text("Findings: 1. Read as JSON-LD.", **SLOW)
    expect(page.locator(".rdf-status")).to_be_in_viewport()
    with page.expect_file_chooser() as picker:
        page.get_by_role("button", name="Choose a copy of the context").click()
    picker.value.set_files({"name": "context.jsonld", "mimeType": "application/ld+json", "buffer": context})
    expect(page.locator(".rdf-mark")).to_contain_text("dct:Title")
    expect(page.locator(".rdf-live [data-view=diagram]")).to_contain_text("Atlas")

    chooser.set_input_files({"name": "b.ttl", "mimeType": "text/turtle", "buffer": TOO_LARGE})
    expect(page.locator(".rdf-status")).to_contain_text("Refused")
    expect(page.locator(".rdf-live-findings li, .rdf-mark, .rdf-live .rdf-panel")).to_have_count(0)
    expect(page.get_by_role("textbox", name="Data to check")).to_have_value("")


def test_a_large_file_is_refused_before_the_checker_has_loaded(visit, site_url):
    page = visit(f"{site_url}source/check.html")
    page.context.route("**/python.zip*", lambda route: None)  # It never comes.
    page.locator("input[type=file]").set_input_files({"name": "a.ttl", "mimeType": "text/turtle", "buffer": TOO_LARGE})
    expect(page.locator(".rdf-status")).to_contain_text("Refused")


ASK = """async ([address, inputs, withViews]) => {
    const { ask } = await import(`${address}_rdf/editor/checker.js`);
    const answers = [];
    for (const input of JSON.parse(inputs)) {
        const { bytes, fileName } = input;
        const options = bytes ? { ...(await ask(() => ["decode", new Uint8Array(bytes)])), fileName } : input;
        answers.push(await ask(() => ["answer", options, withViews]));
    }
    return JSON.stringify(answers);
}"""


def site_of(page):
    return re.sub(r"(index|source/check)\.html.*", "", page.url)


def answers(page, inputs, with_views=False):
    """They travel as JSON, since Playwright is slow to pack each byte and each finding by itself."""
    return json.loads(page.evaluate(ASK, [site_of(page), json.dumps(inputs), with_views]))


def as_files(paths):
    return [{"bytes": list(path.read_bytes()), "fileName": path.name} for path in paths]


def comparable(findings):
    fields = ("line", "column", "severity", "code", "rule", "message", "hint")
    return sorted({str([finding[name] for name in fields]) for finding in findings})


def assert_as_the_command(page, conf, paths):
    with patch("rdf_examples.cli.check._addressed", lambda report, _: report.addressed_to(Audience.READER)):
        found = json.loads(check(*paths, "--conf", conf, "--format", "json").out)["findings"]
    theirs = defaultdict(list)
    for finding in found:
        theirs[(ROOT / finding["path"]).resolve()].append(finding)
    for path, answer in zip(paths, answers(page, as_files(paths), with_views=True), strict=True):
        assert comparable(answer["findings"]) == comparable(theirs[path.resolve()]), path
    return found


def test_the_turtle_cases(own_data, monkeypatch):
    monkeypatch.chdir(ROOT)
    paths = sorted(path for path in CASES.rglob("*.ttl"))
    assert len(paths) > 150
    assert len(assert_as_the_command(own_data, ROOT, paths)) > 50


def test_the_other_formats(own_data, tmp_path):
    """A book with a wrong term and a broken rule, whole and cut short."""
    book = (ROOT / "examples/book.ttl").read_text().replace("dc:title", "dc:Title").replace("iana:last", "iana:first")
    graph = rdflib.Graph().parse(data=book)
    for suffix, format in {"jsonld": "json-ld", "rdf": "pretty-xml", "nt": "nt", "trig": "trig"}.items():
        text = graph.serialize(format=format, auto_compact=True)
        (tmp_path / f"whole.{suffix}").write_text(text)
        (tmp_path / f"cut.{suffix}").write_text(text[: text.index("Spring tides")])
    assert "<dc:Title" in (tmp_path / "whole.rdf").read_text()
    untagged = (tmp_path / "whole.rdf").read_text().replace("<dc:Title", '<dc:Title xml:lang=""')
    (tmp_path / "untagged.rdf").write_text(untagged)
    name = {"@value": "A", "@language": "ar", "@direction": "rtl"}
    (tmp_path / "direction.jsonld").write_text(json.dumps({"@id": "urn:x:a", "http://xmlns.com/foaf/0.1/nmae": name}))
    paths = sorted(tmp_path.iterdir())
    found = assert_as_the_command(own_data, ROOT, paths)
    assert {Path(finding["path"]).name for finding in found} == {path.name for path in paths}


def test_the_examples_of_the_site(own_data, guidelines):
    folder, examples = guidelines.out / "_rdf/editor/examples", guidelines.examples
    starts = [json.loads((folder / f"{example['page']}/{example['id']}.json").read_text()) for example in examples]
    given = answers(own_data, [start["content"] for start in starts], with_views=True)
    page = cache(guidelines.page)
    for example, start, answer in zip(examples, starts, given, strict=True):
        box = page(example["page"]).select_one(f"[data-edit='{example['page']}/{example['id']}']")
        # A page also names the finding's row in the profile, and lists repeated findings once.
        built = [re.sub(r" \u00b7 .*", "", item.p.text) for item in box.select(".rdf-findings li")]
        live = [f"{item['severity']}: {item['message']} {item['rule'] or item['code']}" for item in answer["findings"]]
        # These are about the directive, which the editor has not.
        assert list(dict.fromkeys(live)) == [
            line
            for line in dict.fromkeys(built)
            if not line.endswith(("invalid-option", "unmet-expectation", "empty-example"))
        ], example
        assert start["isExercise"] == (example["status"] == "expected-invalid")
        if example["id"].startswith("recipe-"):
            views = {view["name"]: view for view in answer["views"]}
            assert (
                views["iiif"]["files"][example["files"]["iiif"]]
                == (guidelines.out / example["files"]["iiif"]).read_text()
            )
            assert views["diagram"]["blocks"][0]["html"].count("rdf-card") == len(box.select(".rdf-card"))


def test_the_w3c_suite(own_data):
    folder = outside_data("w3c-turtle")
    manifest = rdflib.Graph().parse(folder / "manifest.ttl", publicID=BASE)
    tests = {
        folder / action.removeprefix(BASE): manifest.value(test, rdflib.RDF.type)
        for test, action in manifest.subject_objects(MF.action)
    }
    given = answers(own_data, as_files(tests), with_views=True)
    wrong = [
        path.name
        for (path, kind), answer in zip(tests.items(), given, strict=True)
        if any(item["code"] in (*NOT_TURTLE, "round-trip") for item in answer["findings"]) != ("Negative" in kind)
    ]
    assert (len(tests), wrong) == (313, [])


SHAPES = """ex:code sh:targetClass ex:Pot ; sh:path ex:code ; sh:pattern "^\\\\p{Lu}+$" .
ex:words sh:targetClass ex:Pot ; sh:path ex:note ; sh:pattern "^(\\\\S+\\\\s*){1,300}$" .
ex:query a sh:NodeShape ; sh:targetClass ex:Pot ;
    sh:sparql [ sh:select "SELECT $this WHERE { $this <http://example.org/cm> ?size FILTER (?size > 9) }" ] ."""
# Each has a class of its own.
QUERIES = [(query, said) for query, said, _ in PROBES.values()]
ONTOLOGY = """<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:owl="http://www.w3.org/2002/07/owl#">
<owl:Ontology rdf:about="http://pots.example/ns#"/><owl:Class rdf:about="http://pots.example/ns#Teapot"/></rdf:RDF>"""


def test_another_site_with_its_own_shapes_vocabulary_and_plugins(visit, site_url, project):
    project.configure(
        extensions=["label_plugin"],
        rdf_editor=str(ROOT / FOLDER),
        rdf_shapes=["shapes.ttl"],
        rdf_vocabularies=["pots.rdf"],
    )
    conf = project.source / "conf.py"
    conf.write_text(
        f"import sys; sys.path.insert(0, {str(ROOT / 'docs')!r})\n{conf.read_text()}\n"
        "def private(context): return []\n"
        "def setup(app): app.connect('rdf-plugins', lambda app, plugins: plugins.add_check(private))\n"
    )
    project.write(
        "shapes.ttl",
        with_prefixes(SHAPES + "".join(constraint(query, f"ex:Pot{n}") for n, (query, _) in enumerate(QUERIES))),
    )
    probes = [project.source / f"probe{number}.ttl" for number in range(len(QUERIES))]
    for number, (_, said) in enumerate(QUERIES):
        project.write(probes[number].name, with_prefixes(pot(said, f"ex:Pot{number}")))
    project.write("pots.rdf", ONTOLOGY)
    project.write("index.rst", rst(with_prefixes('ex:a rdfs:label "a" .')))
    notes = f'ex:a ex:note "{"clay " * 250}", "{"clay " * 301}" .'
    project.write(
        "data.ttl", with_prefixes('ex:a a ex:Pot, <http://pots.example/ns#TeaPot> ; ex:code "a" ; ex:cm 10 .' + notes)
    )
    out = project.build().out
    with ZipFile(out / "_rdf/editor/python.zip") as archive:
        assert [name for name in archive.namelist() if name.startswith(("rdflib", "pyparsing"))] == []
    with serving(out) as url:
        page = visit(f"{url}index.html")
        found = assert_as_the_command(page, project.source, [project.source / "data.ttl"])
        assert {item["rule"] or item["code"] for item in found} == {
            "code",
            "words",
            "query",
            "unknown-term",
            "no-label",
        }
        assert len(assert_as_the_command(page, project.source, probes)) > len(PROBES)
        assert answers(page, [{"text": ""}])[0]["notChecked"][-1].endswith("cannot run in a browser: private.")


# A real worker takes seconds to start again. This one never ends its query, unless it is told that that is too slow.
WITH_A_STUCK_WORKER = """async (address) => {
    const { ask } = await import(`${address}_rdf/editor/checker.js?stuck`);
    const [Real, log] = [Worker, []];
    window.Worker = class {
        terminate() { log.push("ended"); }
        postMessage({ message: [task], tooSlow }) {
            log.push(task);
            const isStuck = task === "answer" && !tooSlow.length;
            const data = isStuck ? { clock: { question: "ASK {}", seconds: 0 } } : { result: tooSlow };
            queueMicrotask(() => this.onmessage({ data }));
        }
    };
    return [await ask(() => ["answer"]).finally(() => (window.Worker = Real)), log];
}"""


def test_a_query_without_end_is_stopped_and_the_next_worker_is_told(own_data):
    told, log = own_data.evaluate(WITH_A_STUCK_WORKER, site_of(own_data))
    assert (told, log) == (["ASK {}"], ["start", "answer", "ended", "start", "answer"])
