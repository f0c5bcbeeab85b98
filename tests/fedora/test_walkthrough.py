"""Types source/walkthrough.md into one bash, from top to bottom, and then looks at the book in the viewer.

Two things differ from the page. The commands in `INSTALL` are skipped, since they make this environment.
The two ports are replaced by free ones. In the output that the page shows, … stands for the rest of a phrase.
"""

import os
import re
import shutil
import signal
import subprocess
import sys
from base64 import b64encode
from contextlib import contextmanager, suppress
from pathlib import Path
from threading import Timer

import psutil
import pytest
from playwright.sync_api import expect

from examples import local_fedora, sample_scans
from examples.local_fedora import free_port
from tests.manual import blocks
from tests.support import ROOT, lacking

pytestmark = pytest.mark.fedora

PAGE = ROOT / "source/walkthrough.md"
INSTALL = "make editor\n. .venv/bin/activate\n"
# A command may continue after a backslash. Its output is every line up to the next command.
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
SECONDS_UNTIL_HUNG = 600
# The share of a screenshot's pixels that have the grey of the sample pages' ink.
INK_SHARE = """async ([png, ink]) => {
  const image = await createImageBitmap(await (await fetch(`data:image/png;base64,${png}`)).blob());
  const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
  context.drawImage(image, 0, 0);
  const { data } = context.getImageData(0, 0, image.width, image.height);
  return data.filter((value, index) => index % 4 === 0 && value === ink).length / (data.length / 4);
}"""


class Terminal:
    def __init__(self, bash):
        self.bash = bash

    def type(self, command):
        """Return the command's status and output. For a server in the background, the output is its first line."""
        if command.endswith("&"):
            print(command, file=self.bash.stdin, flush=True)
            return 0, self.bash.stdout.readline()
        print(f'{command}\nstatus=$?; echo "ended with $status"; (exit $status)', file=self.bash.stdin, flush=True)
        output = ""
        for line in self.bash.stdout:
            if line.startswith("ended with "):
                return int(line.split()[-1]), output
            output += line
        pytest.fail(f"the shell ended during {command}\n{output}")

    def follow(self, block):
        if block.file:
            block.save(Path(self.type("pwd")[1].strip()))
        elif block.language == "sh":
            for command in block.text.splitlines():
                assert self.type(command) == (0, ""), command
        else:
            steps = COMMAND.findall(block.text)
            assert block.language == "console" and steps, f"{PAGE.name}:{block.line} is not run"
            for (command, shown), (following, _) in zip(steps, [*steps[1:], ("", "")], strict=True):
                status, output = self.type(command)
                if not re.fullmatch(".+".join(map(re.escape, shown.split("…"))), output):
                    assert output == shown, command
                assert (status != 0) == (following == "echo $?"), command


@contextmanager
def terminal_in(folder):
    environment = {
        **os.environ,
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "FEDORA_DOWNLOADS": str(local_fedora.DOWNLOADS.resolve()),
        "XDG_STATE_HOME": str(folder.parent / "state"),
        "PYTHONUNBUFFERED": "1",  # As at a real terminal.
    }
    for name in ("FORCE_COLOR", "FEDORA_USER", "FEDORA_PASSWORD"):
        environment.pop(name, None)
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen(["bash"], cwd=folder, env=environment, text=True, start_new_session=True, **pipes) as bash:

        def stop_everything():
            with suppress(ProcessLookupError):
                os.killpg(bash.pid, signal.SIGKILL)

        (watchdog := Timer(SECONDS_UNTIL_HUNG, stop_everything)).start()
        try:
            yield Terminal(bash)
        finally:
            watchdog.cancel()
            stop_everything()


@pytest.fixture
def clone(tmp_path):
    """What the page uses of a clone, after `make editor`."""
    if not (shutil.which("java") and shutil.which("mvn")):
        lacking("there is no Java or no Maven: install default-jre-headless and maven")
    if not (ROOT / ".rdf-editor/mirador").exists():
        lacking("the editor's files are missing: install npm, and run make editor")
    (folder := tmp_path / "guidelines").mkdir()
    for name in ("examples", ".rdf-editor"):
        (folder / name).symlink_to(ROOT / name)
    return folder


def listening(pid):
    sockets = (item for child in psutil.Process(pid).children(recursive=True) for item in child.net_connections("inet"))
    return {(item.laddr.ip.removeprefix("::ffff:"), item.laddr.port) for item in sockets if not item.raddr}


def shows_a_scan(viewer):
    """Wait for the ink to be painted, since a viewer can fetch an image and still fail to draw it."""
    for _ in range(100):
        screenshot = b64encode(viewer.locator(".openseadragon-canvas").screenshot()).decode()
        if viewer.evaluate(INK_SHARE, [screenshot, ord(sample_scans.INK)]) > 0.05:
            return True
        viewer.wait_for_timeout(200)
    return False


def test_from_scans_to_a_page_in_the_viewer(clone, visit, tmp_path):
    ports = {"8080": free_port(), "8000": free_port()}
    text = re.sub(r"\b(8080|8000)\b", lambda port: str(ports[port[0]]), PAGE.read_text())
    (page := tmp_path / PAGE.name).write_text(text.replace("Fedora 6.1.0 is", f"Fedora {local_fedora.VERSION} is"))
    install, *steps, stop = blocks(page)
    assert install.text == INSTALL

    with terminal_in(clone) as terminal:
        for block in steps:
            terminal.follow(block)
        assert listening(terminal.bash.pid) == {("127.0.0.1", port) for port in ports.values()}

        # Mirador logs a React deprecation as an error. Exceptions and outside requests still fail the test.
        viewer = visit(re.search(r"Open `(.+?)` in your browser", text)[1], watch_console=False)
        expect(viewer.locator(".mirador-canvas-count")).to_have_text("1 of 120", timeout=30_000)
        expect(viewer.get_by_role("treeitem")).to_have_text(["Spring tides", "Neap tides", "Tables, by harbour"])
        with viewer.expect_response("**/page-49.png") as fetched:
            viewer.get_by_text("Neap tides", exact=True).click()
        expect(viewer.locator(".mirador-canvas-count")).to_have_text("49 of 120")
        image = fetched.value
        assert image.url.startswith(f"http://127.0.0.1:{ports['8080']}/fcrepo/rest/")
        assert image.body() == (scan := (tmp_path / "batch/scans/almanac/page-49.png").read_bytes())
        assert shows_a_scan(viewer)
        # A script may read the answer of another origin only if CORS allows it.
        assert viewer.evaluate("async address => (await fetch(address, { cache: 'no-store' })).ok", image.url)
        viewer.close()

        terminal.follow(stop)
        terminal.type("wait")
        assert listening(terminal.bash.pid) == set()

        # The page says that the same command serves the books again.
        terminal.follow(next(block for block in steps if "local_fedora.py" in block.text))
        assert visit("about:blank").request.get(image.url).body() == scan
