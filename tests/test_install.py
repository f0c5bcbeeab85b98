"""The package, installed in a new environment outside the checkout."""

import os
import subprocess
import sys
import tomllib

import pytest

from rdf_examples.rdf.iris import RDF
from tests.support import EX, ROOT, rst

pytestmark = pytest.mark.install


def run(*command, cwd, status=0):
    env = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    env["PRE_COMMIT_HOME"] = str(cwd.parent / "pre-commit")
    done = subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("source", ["wheel", "git", "oldest"])
def test_it_builds_a_project_and_its_command_runs(project, source):
    folder, scripts = project.source, project.folder / "venv/bin"
    run(sys.executable, "-m", "venv", scripts.parent, cwd=folder)
    pins = ["--constraint", ROOT / "constraints.txt"]
    if source == "git":
        package = f"git+{ROOT.as_uri()}"
    else:
        run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", project.folder, ROOT, cwd=folder)
        [package] = project.folder.glob("*.whl")
    if source == "oldest":
        dependencies = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
        pins = [dependency.replace(">=", "==") for dependency in dependencies]
    run(scripts / "pip", "install", "--no-compile", *pins, package, cwd=folder)

    project.configure(extensions=["rdf_examples"])
    project.write("a.ttl", EX + "ex:a a <http://pcdm.org/models#Object> .")
    project.write("index.rst", rst(EX + "ex:a ex:p 1 .") + "\n.. literalinclude:: a.ttl\n   :lines: 2\n")
    run(scripts / "sphinx-build", "-W", ".", "_build", cwd=folder)
    assert (folder / "_build/index.html").read_text().count("<svg ") == 2
    assert (folder / "_build/_static/rdf-examples.css").exists()
    project.write("b.md", "```turtle\n<a> a <http://pcdm.org/models#object> .\n```\n")
    assert "Checked 3 examples: 1 error." in run(scripts / "rdf-examples", "check", ".", cwd=folder, status=1)
    headings = "shapeID,target,propertyID,valueConstraint,valueConstraintType"
    project.write("profile.csv", headings + "\nSeq,rdf:Seq,rdf:value,^\\p{IsGreek}+$,pattern\n")
    project.write("c.ttl", f"<a> a <{RDF}Seq> ; <{RDF}value> 'a' .")
    assert "[shape]" in run(scripts / "rdf-examples", "check", "c.ttl", "--shapes", "profile.csv", cwd=folder, status=1)
    assert "Title page" in run(scripts / "pcdm-model", "outline", ROOT / "examples/book.ttl", cwd=folder)
    assert "Audited: no findings." in run(scripts / "pcdm-model", "audit", ROOT / "examples/book.ttl", cwd=folder)


def test_the_pre_commit_hook(project):
    project.write("a.md", "```turtle\n<a> <b> 1\n```\n")
    run("git", "init", cwd=project.source)
    hook = [sys.executable, "-m", "pre_commit", "try-repo", ROOT, "--files", "a.md"]
    assert "a.md:2:10: error" in run(*hook, cwd=project.source, status=1)
