import pytest
from hypothesis import HealthCheck, settings

from tests.support import ROOT, Project, run_sphinx

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path)


@pytest.fixture(scope="session")
def guidelines(tmp_path_factory):
    """This project's own site."""
    folder = tmp_path_factory.mktemp("guidelines")
    return run_sphinx(["-q", "-W", "--keep-going", "-d", folder / "doctrees", ROOT, folder / "html"], hash_seed=0)
