"""Both commands, when their output cannot be written."""

import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT, lacking

BOOK = ROOT / "examples/book.ttl"


@pytest.mark.parametrize(
    "command", [("rdf_examples", "check"), ("rdf_examples", "render", "--to", "jsonld"), ("pcdm_model", "outline")]
)
def test_a_full_disk_is_one_line(command):
    if not Path("/dev/full").exists():
        lacking("this system has no /dev/full")
    with Path("/dev/full").open("w") as full:
        ran = subprocess.run([sys.executable, "-m", *command, BOOK], stdout=full, stderr=subprocess.PIPE, text=True)
    line = f"{command[0].replace('_', '-')}: error: cannot write the output: No space left on device\n"
    assert (ran.returncode, ran.stderr) == (2, line)
