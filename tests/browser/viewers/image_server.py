"""IIPImage, a real IIIF image server, behind lighttpd. Only lighttpd has a port, and only on loopback."""

import os
import shutil
import socket
import subprocess
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.support import lacking

IIPSRV = Path("/usr/lib/iipimage-server/iipsrv.fcgi")
CONFIGURATION = """
server.modules = ("mod_rewrite", "mod_setenv", "mod_fastcgi")
server.document-root = "{folder}"
server.bind = "127.0.0.1"
server.port = {port}
server.systemd-socket-activation = "enable"
url.rewrite-once = ("^/iiif/(.*)" => "/iipsrv?IIIF=$1")
fastcgi.server = ("/iipsrv" => (("socket" => "{folder}/socket", "check-local" => "disable")))
"""
# IIPImage's own CORS setting covers only info.json.
CORS_FOR_TILES = 'setenv.set-response-header = ("Access-Control-Allow-Origin" => "*")'


@contextmanager
def running(command, **options):
    with subprocess.Popen(command, **options) as process:
        try:
            yield
        finally:
            process.kill()


@contextmanager
def image_server(images, tiles_have_cors):
    """Serve a folder of JPEG 2000 files under `iiif/`, with version 2 of the Image API. Give the server's address."""
    lighttpd = shutil.which("lighttpd", path=f"{os.environ['PATH']}:/usr/sbin")
    if not lighttpd or not IIPSRV.exists():
        lacking("there is no image server: apt-get install lighttpd iipimage-server")
    # Both programs inherit a socket that is listening already, so there is no port to guess and no start to wait for.
    with (
        TemporaryDirectory() as folder,
        socket.socket(socket.AF_UNIX) as inner,
        socket.create_server(("127.0.0.1", 0)) as outer,
    ):
        inner.bind(f"{folder}/socket")
        inner.listen()
        port = outer.getsockname()[1]
        address = f"http://127.0.0.1:{port}/"
        configuration = CONFIGURATION.format(folder=folder, port=port) + (CORS_FOR_TILES if tiles_have_cors else "")
        Path(folder, "lighttpd.conf").write_text(configuration)
        settings = {
            "FILESYSTEM_PREFIX": f"{images}/",
            "BASE_URL": f"{address}iiif/",
            "LOGFILE": f"{folder}/iipsrv.log",
            # Unless it is told otherwise, it looks for a cache at localhost:11211.
            "MEMCACHED_SERVERS": f"{folder}/no-cache",
            "CORS": "*",
        }
        activate = 'LISTEN_PID=$$ LISTEN_FDS=1 exec "$0" -D -f "$1" 3<&0 </dev/null'
        with (
            running([IIPSRV], stdin=inner, env=settings),
            running(["sh", "-c", activate, lighttpd, f"{folder}/lighttpd.conf"], stdin=outer),
        ):
            yield address
