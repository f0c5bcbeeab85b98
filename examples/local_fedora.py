"""Run a Fedora that only this machine can reach, for trying the guidelines out. It needs Java 11 or later, and Maven.

    python local_fedora.py FOLDER [--port 8080] [--cors ORIGIN]

FOLDER gets the repository's data, its log, and a file called netrc with the administrator's login. Ctrl-C stops it.
"""

import argparse
import os
import re
import secrets
import signal
import socket
import subprocess
import sys
import time
import urllib.error
import urllib.request
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from xml.sax.saxutils import escape

VERSION = os.environ.get("FEDORA_VERSION", "6.1.0")
FEDORA = f"org.fcrepo:fcrepo-webapp:{VERSION}:war"
JETTY = "org.eclipse.jetty:jetty-runner:9.4.57.v20241219:jar"
CORS_FILTER = "org.eclipse.jetty:jetty-servlets:9.4.57.v20241219:jar"
DOWNLOADS = Path(os.environ.get("FEDORA_DOWNLOADS", Path(__file__).parents[1] / ".fedora"))
ADMINISTRATOR = "fedoraAdmin"
LOGINS = """<?xml version="1.0"?>
<!DOCTYPE Configure PUBLIC "-//Jetty//Configure//EN" "http://www.eclipse.org/jetty/configure_9_3.dtd">
<Configure id="Server" class="org.eclipse.jetty.server.Server">
  <Call name="addBean"><Arg><New class="org.eclipse.jetty.security.HashLoginService">
    <Set name="name">fcrepo</Set><Set name="config">{users}</Set>
  </New></Arg></Call>
</Configure>
"""
CORS_SETTINGS = """<filter>
  <filter-name>cors</filter-name><filter-class>org.eclipse.jetty.servlets.CrossOriginFilter</filter-class>
  <init-param><param-name>allowedOrigins</param-name><param-value>{origin}</param-value></init-param>
  <init-param><param-name>allowedMethods</param-name><param-value>GET,HEAD</param-value></init-param>
  <init-param><param-name>allowCredentials</param-name><param-value>false</param-value></init-param>
</filter>
<filter-mapping><filter-name>cors</filter-name><url-pattern>/rest/*</url-pattern></filter-mapping>
"""


class CannotStart(Exception):
    """Its message says what to do."""


def download(coordinates: str) -> Path:
    _, name, version, suffix = coordinates.split(":")
    path = DOWNLOADS.resolve() / f"{name}-{version}.{suffix}"
    if not path.exists():
        command = [
            "mvn",
            "-q",
            "-B",
            "dependency:copy",
            f"-Dartifact={coordinates}",
            f"-DoutputDirectory={path.parent}",
        ]
        try:
            done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True)
        except FileNotFoundError as error:
            raise CannotStart("Maven is needed to download Fedora: install it, so that mvn is on the path") from error
        if done.returncode:
            raise CannotStart(f"Maven could not download {coordinates}:\n{done.stdout}")
    return path


def unpack(home: Path, *, public: bool, cors: str | None = None) -> Path:
    """Unpack Fedora. As shipped it asks everyone to log in. If `public`, access rules decide who may read."""
    with zipfile.ZipFile(download(FEDORA)) as war:
        war.extractall(webapp := home / "webapp")
    settings = webapp / "WEB-INF/web.xml"
    if cors:
        # Fedora sends no CORS headers itself, so Jetty's filter goes in front of Fedora's own.
        cors_settings = CORS_SETTINGS.format(origin=escape(cors.rstrip("/")))
        settings.write_text(settings.read_text().replace("<filter>", f"{cors_settings}<filter>", 1))
    if public:
        settings.write_text(re.sub(r"<http-method>(GET|HEAD)</http-method>", "", settings.read_text()))
    return webapp


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def write_private(path: Path, text: str) -> None:
    path.touch(mode=0o600)
    path.write_text(text)


@contextmanager
def running(
    home: Path,
    port: int,
    *,
    public: bool = True,
    users: Mapping[str, str] | None = None,
    settings: Mapping[str, str] | None = None,
    cors: str | None = None,
) -> Iterator[tuple[str, subprocess.Popen[bytes]]]:
    """Start Fedora, and yield its address and its process. `users` has the password of each ordinary user.

    Web pages from the origin `cors`, such as a viewer, may read what is public.
    """
    try:
        socket.create_server(("127.0.0.1", port)).close()
    except OSError as error:
        raise CannotStart(f"cannot use port {port} ({error.strerror}): choose another with --port") from error
    home = home.resolve()
    home.mkdir(parents=True, exist_ok=True)
    password = secrets.token_urlsafe()
    logins = [f"{ADMINISTRATOR}: {password},fedoraAdmin\n"]
    logins += [f"{name}: {secret},fedoraUser\n" for name, secret in (users or {}).items()]
    write_private(home / "users.properties", "".join(logins))
    write_private(home / "netrc", f"machine 127.0.0.1 login {ADMINISTRATOR} password {password}\n")
    (home / "logins.xml").write_text(LOGINS.format(users=escape(str(home / "users.properties"))))
    properties = {
        "fcrepo.home": home,
        # By default the message broker and the database also listen, on every interface.
        "fcrepo.jms.enabled": "false",
        "h2.bindAddress": "127.0.0.1",
        "fcrepo.db.url": f"jdbc:h2:{home / 'db'};FILE_LOCK=FS",
        **(settings or {}),
    }
    # Without the optimising compiler, it starts in half the time.
    command = ["java", "-XX:TieredStopAtLevel=1", *(f"-D{name}={value}" for name, value in properties.items())]
    command += ["-jar", str(download(JETTY)), "--host", "127.0.0.1", "--port", str(port)]
    if cors:
        command += ["--jar", str(download(CORS_FILTER))]
    command += ["--config", str(home / "logins.xml"), "--path", "/fcrepo", str(unpack(home, public=public, cors=cors))]
    with (home / "fedora.log").open("w") as log:
        try:
            process = subprocess.Popen(command, cwd=home, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        except FileNotFoundError as error:
            raise CannotStart("Java is needed to run Fedora: install Java 11 or later") from error
    try:
        address = f"http://127.0.0.1:{port}/fcrepo/rest"
        wait_for(address, process, home / "fedora.log")
        yield address, process
    finally:
        process.terminate()
        process.wait()


def wait_for(address: str, process: subprocess.Popen[bytes], log: Path) -> None:
    opener, deadline = urllib.request.build_opener(urllib.request.ProxyHandler({})), time.monotonic() + 120
    while process.poll() is None and time.monotonic() < deadline:
        time.sleep(0.3)
        try:
            opener.open(address, timeout=60).close()
            return
        except urllib.error.HTTPError as error:
            if error.code in (401, 403):
                return
        except OSError:
            continue
    raise CannotStart(f"Fedora did not start: see {log}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--port", type=int, default=8080)
    parser.add_argument("--cors", metavar="ORIGIN", help="let web pages from this origin read what is public")
    options = parser.parse_args()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with (
            suppress(KeyboardInterrupt),
            running(options.folder, options.port, cors=options.cors) as (address, process),
        ):
            print(f"Fedora {VERSION} is at {address}, and its login is in {options.folder / 'netrc'}", flush=True)
            process.wait()
    except CannotStart as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
