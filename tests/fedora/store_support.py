"""What the tests of `pcdm-model store` share: the login, and a proxy that can fail."""

import http.client
from contextlib import closing, contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread
from urllib.parse import urlsplit

# What a proxy can do with a request, besides passing it on or answering with a status.
DROP_REQUEST, DROP_ANSWER = "drop the request", "drop the answer"


def log_in(monkeypatch, server, folder):
    monkeypatch.setenv("NETRC", str(server.netrc))
    monkeypatch.setenv("XDG_STATE_HOME", str(folder / "state"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    for name in ("FEDORA_USER", "FEDORA_PASSWORD"):
        monkeypatch.delenv(name, raising=False)


@contextmanager
def proxied(address, decide):
    """Yield the address through a proxy. `decide` gets each request before it is passed on to the real Fedora."""
    upstream = urlsplit(address).netloc

    class Handler(BaseHTTPRequestHandler):
        def relay(self):
            self.body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            decision = decide(self)
            if decision == DROP_REQUEST:
                return
            if isinstance(decision, tuple):
                (status, headers), content = decision, b""
            else:
                with closing(http.client.HTTPConnection(upstream)) as connection:
                    connection.request(self.command, self.path, self.body, dict(self.headers))
                    answer = connection.getresponse()
                    status, headers, content = answer.status, answer.getheaders(), answer.read()
            if decision != DROP_ANSWER:
                with suppress(ConnectionError):
                    self.send_response_only(status)
                    for name, value in headers:
                        if name.lower() != "transfer-encoding":
                            self.send_header(name, value)
                    self.end_headers()
                    self.wfile.write(content)

        do_GET = do_HEAD = do_PUT = do_POST = do_PATCH = do_DELETE = relay

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield address.replace(upstream, f"127.0.0.1:{server.server_port}")
        finally:
            server.shutdown()
