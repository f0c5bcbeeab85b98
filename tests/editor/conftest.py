"""The editor's Python, as a site publishes it, run without a browser."""

import json
from zipfile import ZipFile

import pytest

from rdf_examples.editor.session import SETTINGS, Session


@pytest.fixture(scope="session")
def session(site_url, guidelines, tmp_path_factory):
    folder = tmp_path_factory.mktemp("session")
    with ZipFile(guidelines.out / "_rdf/editor/python.zip") as archive:
        archive.extract(SETTINGS, folder)
    return Session(str(folder), "{}")


@pytest.fixture
def answer(session):
    return lambda text, with_views=False, **options: json.loads(
        session.answer(json.dumps({"text": text, **options}), with_views)
    )
