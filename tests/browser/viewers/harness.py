"""Universal Viewer, Clover and Ramp, for the tests only. Run this module to fetch them into `.viewers`."""

import re
import shutil
import subprocess
import tarfile
from base64 import b64encode
from contextlib import contextmanager
from hashlib import sha256, sha512
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from mimetypes import guess_type
from pathlib import Path
from threading import Thread
from urllib.parse import unquote, urlsplit

from filelock import FileLock

from tests.support import ROOT, lacking

HERE = Path(__file__).parent
FOLDER = ROOT / ".viewers"
SOURCES = [".npmrc", "package.json", "package-lock.json", "clover.js", "ramp.js"]
# It comes bundled, so it is not in package.json, which would install its hundreds of dependencies.
UNIVERSAL_VIEWER = "universalviewer@4.4.0"
INTEGRITY = "sha512-9OVs6uCzeQYw50jg8k2vEGq6hQFu7kEv9OOAlmqVH9duhrpg1xlIqcMIb2rhNQnAxTQd3R13gxJze9UYkiwdzg=="


def fetch_viewers():
    """Return a folder with a page for each viewer. It is fetched again only when a pin changes."""
    stamp = sha256(b"".join((HERE / name).read_bytes() for name in SOURCES) + INTEGRITY.encode()).hexdigest()
    FOLDER.mkdir(exist_ok=True)
    pages = FOLDER / "pages"
    with FileLock(FOLDER / "lock"):
        if not (pages / stamp).exists():
            if not shutil.which("npm"):
                lacking("Universal Viewer, Clover and Ramp come from npm, which is not installed")
            shutil.rmtree(pages, ignore_errors=True)
            pages.mkdir()
            for name in SOURCES:
                shutil.copy(HERE / name, pages)
            unpack_universal_viewer(pages)
            bundle_clover_and_ramp(pages)
            (pages / stamp).touch()
        for page in HERE.glob("*.html"):
            shutil.copy(page, pages)
    return pages


def npm(folder, *arguments):
    command = [shutil.which("npm"), *arguments, "--ignore-scripts", "--prefer-offline", "--loglevel=error"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if done.returncode:
        lacking(f"npm {' '.join(arguments)} failed: {done.stderr.strip()}")
    return done.stdout.strip()


def unpack_universal_viewer(folder):
    archive = folder / npm(folder, "pack", UNIVERSAL_VIEWER)
    assert "sha512-" + b64encode(sha512(archive.read_bytes()).digest()).decode() == INTEGRITY
    with tarfile.open(archive) as files:
        files.extractall(folder, filter="data")
    (folder / "package").rename(folder / "universalviewer")
    archive.unlink()


def bundle_clover_and_ramp(folder):
    npm(folder, "ci", "--no-audit", "--no-fund")
    options = ["--bundle", "--minify", "--define:global=window", "--outdir=.", "--entry-names=[name]-bundle"]
    subprocess.run(
        [folder / "node_modules/.bin/esbuild", "clover.js", "ramp.js", "--log-level=error", *options],
        cwd=folder,
        check=True,
    )
    shutil.rmtree(folder / "node_modules")


@contextmanager
def publishing(folder, built_for):
    """Serve a site as if it had been built for this address, with CORS and the byte ranges that seeking needs."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            path = folder / unquote(urlsplit(self.path).path).lstrip("/")
            if not path.is_file():
                return self.answer(404, b"", {})
            data = path.read_bytes()
            if path.suffix == ".json":
                data = data.replace(built_for.encode(), address.encode())
            headers = {"Content-Type": guess_type(path)[0] or "application/octet-stream", "Accept-Ranges": "bytes"}
            if wanted := re.fullmatch(r"bytes=(\d+)-(\d*)", self.headers.get("Range", "")):
                first, last = int(wanted[1]), min(int(wanted[2] or len(data)), len(data) - 1)
                headers["Content-Range"] = f"bytes {first}-{last}/{len(data)}"
                return self.answer(206, data[first : last + 1], headers)
            return self.answer(200, data, headers)

        do_HEAD = do_GET

        def answer(self, status, data, headers):
            self.send_response(status)
            for name, value in {**headers, "Access-Control-Allow-Origin": "*", "Content-Length": len(data)}.items():
                self.send_header(name, value)
            self.end_headers()
            if self.command == "GET":
                self.wfile.write(data)

        def log_message(self, *message):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        address = f"http://127.0.0.1:{server.server_port}/"
        Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        try:
            yield address
        finally:
            server.shutdown()


if __name__ == "__main__":
    print(fetch_viewers())
