"""The browser's files, from npm. `packages.json` pins each package, and says which of its files go where."""

from __future__ import annotations

import json
import shutil
import subprocess
import tarfile
from base64 import b64encode
from collections.abc import Callable, Iterator
from hashlib import sha256, sha512
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ..formats.inputs import CannotRun
from ..sources.files import why_unreadable, write_atomically

FOLDER = ".rdf-editor"
PINS = Path(__file__).with_name("packages.json")
_STAMP, _NOTICE, _IGNORE = "pins.sha256", "NOTICE", ".gitignore"


def _packages() -> list[dict[str, Any]]:
    return list(json.loads(PINS.read_bytes()))


def file_names() -> list[str]:
    return [_NOTICE, *(name for package in _packages() for name in package["files"].values())]


def stamp() -> str:
    return sha256(PINS.read_bytes()).hexdigest()


def is_fetched(folder: Path) -> bool:
    """Tell whether the folder has every file, in the versions that this release pins."""
    is_whole = all((folder / name).is_file() for name in (_STAMP, *file_names()))
    return is_whole and (folder / _STAMP).read_bytes() == stamp().encode()


def fetch(folder: Path, tell: Callable[[str], object]) -> None:
    """Fetch the files. Nothing is written until every package is verified, and no package's script is run."""
    if not (npm := shutil.which("npm")):
        raise CannotRun("the editor's files come from npm, which is not installed; install Node.js, and run this again")
    files: dict[str, bytes] = {}
    packages = _packages()
    for number, package in enumerate(packages, 1):
        tell(f"[{number}/{len(packages)}] Fetching {package['name']} {package['version']}")
        files.update(_files_of(package, npm))
    lines = map("{name} {version}, from npm with its source's address: {licence}\n".format_map, packages)
    files |= {_NOTICE: "".join(lines).encode(), _STAMP: stamp().encode()}
    if not (folder / _IGNORE).exists():
        # By name, since the folder may hold the user's own files too.
        names = sorted({_IGNORE, *(name.partition("/")[0] for name in files)})
        files[_IGNORE] = "".join(f"/{name}\n" for name in names).encode()
    try:
        for name, data in files.items():
            write_atomically(folder / name, data)
    except OSError as error:
        raise CannotRun(f"cannot write to {folder}: {why_unreadable(error)}") from error


def _files_of(package: dict[str, Any], npm: str) -> Iterator[tuple[str, bytes]]:
    wanted = f"{package['name']}@{package['version']}"
    with TemporaryDirectory() as folder:
        command = [npm, "pack", "--ignore-scripts", "--prefer-offline", "--loglevel=error", wanted]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
        if done.returncode or not (archive := next(Path(folder).glob("*.tgz"), None)):
            raise CannotRun(f"npm could not fetch {wanted}: {done.stderr.strip().partition(chr(10))[0]}")
        if "sha512-" + b64encode(sha512(archive.read_bytes()).digest()).decode() != package["integrity"]:
            raise CannotRun(f"{wanted} from npm does not have the hash that is pinned, so nothing was kept")
        with tarfile.open(archive) as tar:
            for inside, name in package["files"].items():
                stream = tar.extractfile(f"package/{inside}")
                data = stream.read() if stream else b""
                yield name, json.loads(data)["licenseText"].encode() if name.startswith("licences/") else data
