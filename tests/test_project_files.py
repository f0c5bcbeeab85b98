"""The configuration of services that cannot be run from here."""

import re
import tomllib

import pytest
import yaml

from rdf_examples.rdf.iris import RDF
from tests.processes import run_afresh
from tests.support import ROOT, check, run_command

WORKFLOW = ROOT / ".github/workflows/site.yml"


@pytest.mark.parametrize(
    "command",
    [
        ["check_jsonschema", "--builtin-schema", "github-workflows", WORKFLOW],
        ["check_jsonschema", "--builtin-schema", "readthedocs", ROOT / ".readthedocs.yaml"],
        ["pre_commit", "validate-manifest", ROOT / ".pre-commit-hooks.yaml"],
    ],
    ids=["workflow", "readthedocs", "pre-commit"],
)
def test_it_is_valid(command, tmp_path, monkeypatch):
    monkeypatch.setenv("PRE_COMMIT_HOME", str(tmp_path))
    status, out, err = run_afresh(*command)
    assert status == 0, out + err


def test_only_the_job_that_publishes_main_may_write():
    workflow = yaml.safe_load(WORKFLOW.read_text())
    writers = [job for job in workflow["jobs"].values() if "write" in job["permissions"].values()]
    assert (workflow["permissions"], [job["if"] for job in writers]) == ({}, ["github.event_name == 'push'"])
    assert workflow[True]["push"] == {"branches": ["main"]}  # YAML reads the key "on" as true.


def test_the_examples_in_contributing_are_sound():
    ran = check(ROOT / "CONTRIBUTING.md")
    assert (ran.reports, ran.err) == ([], "")


def test_the_job_that_tests_has_the_history_for_the_release_test():
    checkout = yaml.safe_load(WORKFLOW.read_text())["jobs"]["test"]["steps"][0]
    assert checkout["with"]["fetch-depth"] == 0


def test_the_workflow_tries_the_oldest_versions_that_the_package_allows():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    matrix = yaml.safe_load(WORKFLOW.read_text())["jobs"]["versions"]["strategy"]["matrix"]
    assert project["requires-python"] == f">={matrix['python'][0]}"
    assert "lowest-direct" in matrix["resolution"]
    assert matrix["python"][0] not in [item["python"] for item in matrix["exclude"]]
    assert [item for item in project["dependencies"] if ">=" not in item] == []


@pytest.mark.parametrize("suffix", ["ttl", "nt", "jsonld", "rdf", "csv", "rst", "md", "mdx", "qmd", "adoc"])
def test_the_hook_takes_each_kind_of_file_and_passes_one_with_no_mistake(suffix, tmp_path):
    [hook] = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())
    triple = "<urn:x:a> <urn:x:p> <urn:x:b> ."
    texts = {"ttl": triple, "nt": triple, "jsonld": '{"@id": "urn:x:a"}', "rdf": f'<RDF xmlns="{RDF}"/>'}
    (path := tmp_path / f"a.{suffix}").write_text(texts.get(suffix, "name,age\n"))
    assert re.search(hook["files"], path.name)
    assert run_command(*hook["entry"].split()[1:], path).status == 0
