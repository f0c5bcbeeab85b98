"""Drive Firefox over WebDriver BiDi. Playwright drives only its own patched build, which readers do not have."""

import json
import os
import shutil
import subprocess
import time
from contextlib import contextmanager
from itertools import count

from websockets.sync.client import connect

from tests.support import lacking

PATIENCE_IN_SECONDS = 90
# A driven Firefox turns off updates and telemetry by itself. These stop the rest of its background networking.
PREFERENCES = {
    "network.dns.disabled": True,
    "network.trr.mode": 5,
    "network.proxy.type": 0,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "services.settings.server": "data:,#remote-settings-dummy/v1",
    "browser.region.network.url": "",
    "dom.push.connection.enabled": False,
    "media.gmp-manager.updateEnabled": False,
    # These save processes and time.
    "browser.newtabpage.enabled": False,
    "browser.startup.page": 0,
    "dom.ipc.processPrelaunch.enabled": False,
}


def wait_for(get, what):
    deadline = time.monotonic() + PATIENCE_IN_SECONDS
    while not (value := get()):
        assert time.monotonic() < deadline, f"Firefox never had {what}"
        time.sleep(0.1)
    return value


class Tab:
    """The browser's one tab. `errors` has the uncaught exceptions and console errors of its pages."""

    def __init__(self, socket):
        self.socket, self.ids, self.errors = socket, count(), []
        self.send("session.new", capabilities={})
        self.send("session.subscribe", events=["log.entryAdded"])
        self.context = self.send("browsingContext.getTree")["contexts"][0]["context"]
        self.send("browsingContext.setViewport", context=self.context, viewport={"width": 1280, "height": 900})

    def send(self, method, **params):
        self.socket.send(json.dumps({"id": next(self.ids), "method": method, "params": params}))
        while (message := json.loads(self.socket.recv(PATIENCE_IN_SECONDS)))["type"] == "event":
            if message["params"]["level"] == "error":
                self.errors.append(message["params"]["text"])
        assert message["type"] == "success", message
        return message["result"]

    def goto(self, address):
        self.send("browsingContext.navigate", context=self.context, url=address, wait="complete")

    def reload(self):
        self.send("browsingContext.reload", context=self.context, wait="complete")

    def evaluate(self, expression):
        """Return a string, number or boolean as itself, and an element as a reference for `click`."""
        outcome = self.send(
            "script.evaluate", expression=expression, target={"context": self.context}, awaitPromise=True
        )
        assert outcome["type"] == "success", outcome["exceptionDetails"]["text"]
        result = outcome["result"]
        return {"sharedId": result["sharedId"]} if result["type"] == "node" else result.get("value")

    def find(self, selector, text="", then=""):
        """Wait for a visible element that contains the text, and return it or, with `then`, a property of it."""
        expression = f"""[...document.querySelectorAll({json.dumps(selector)})].find((node) =>
            node.checkVisibility() && (node.value || node.textContent).includes({json.dumps(text)})){then}"""
        return wait_for(lambda: self.evaluate(expression), f"{selector} with {text!r}")

    def click(self, selector, text=""):
        element = self.find(selector, text)
        self.send(
            "script.callFunction",
            functionDeclaration="(node) => node.scrollIntoView({ block: 'center', behavior: 'instant' })",
            arguments=[element],
            target={"context": self.context},
            awaitPromise=False,
        )
        move = {"type": "pointerMove", "x": 0, "y": 0, "origin": {"type": "element", "element": element}}
        self.perform("pointer", [move, {"type": "pointerDown", "button": 0}, {"type": "pointerUp", "button": 0}])

    def type(self, text):
        self.perform("key", [{"type": kind, "value": key} for key in text for kind in ("keyDown", "keyUp")])

    def perform(self, device, actions):
        source = {"type": device, "id": device, "actions": actions}
        self.send("input.performActions", context=self.context, actions=[source])


@contextmanager
def firefox_tab(profile):
    """Start a headless Firefox that listens on loopback and keeps all its files in the folder `profile`."""
    if not (executable := shutil.which("firefox-esr") or shutil.which("firefox")):
        lacking("there is no Firefox: install firefox-esr")
    lines = (f"user_pref({json.dumps(name)}, {json.dumps(value)});\n" for name, value in PREFERENCES.items())
    (profile / "user.js").write_text("".join(lines))
    command = [executable, "--headless", "--no-remote", "--profile", profile, "--remote-debugging-port", "0"]
    environment = os.environ | {"HOME": str(profile), "MOZ_DISABLE_NONLOCAL_CONNECTIONS": "1"}
    announcement = profile / "WebDriverBiDiServer.json"

    def port():
        assert process.poll() is None, "Firefox ended as it started"
        return announcement.exists() and json.loads(announcement.read_text() or "{}").get("ws_port")

    with subprocess.Popen(command, env=environment) as process:
        try:
            with connect(
                f"ws://127.0.0.1:{wait_for(port, 'a port')}/session", proxy=None, ping_interval=None
            ) as socket:
                yield Tab(socket)
        finally:
            process.terminate()
