import pytest

from tests.fedora.server import started
from tests.support import serving


@pytest.fixture(scope="session")
def external_files(tmp_path_factory):
    """A folder, and the address that serves it. It is the only place from which Fedora may take external content."""
    folder = tmp_path_factory.mktemp("external")
    with serving(folder) as address:
        yield folder, address


@pytest.fixture(scope="session")
def fedora(tmp_path_factory, external_files):
    """Anonymous readers reach its access rules. Give each test its own `new_root()`."""
    home = tmp_path_factory.mktemp("fedora")
    (home / "allowed.txt").write_text(f"{external_files[1]}\n")
    with started(home, settings={"fcrepo.external.content.allowed": str(home / "allowed.txt")}) as server:
        yield server
