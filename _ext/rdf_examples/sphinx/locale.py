"""Load the message catalogue `rdf_examples`: the site's own from `locale_dirs`, then ours."""

from __future__ import annotations

import io
from datetime import UTC, datetime
from pathlib import Path

from sphinx.application import Sphinx

from ..labels import Labels
from ..settings import SettingError

CATALOGUE = "rdf_examples"
OURS = Path(__file__).with_name("locales")


def labels_of(app: Sphinx) -> Labels:
    language = (app.config.language or "en").replace("-", "_")
    folders = [*(Path(app.srcdir, folder) for folder in app.config.locale_dirs), OURS]
    names = dict.fromkeys([language, language.partition("_")[0]])
    paths = (folder / name / "LC_MESSAGES" / f"{CATALOGUE}.po" for folder in folders for name in names)
    return Labels(tuple(_compiled(path) for path in paths if path.is_file()), language.replace("_", "-").lower())


def _compiled(path: Path) -> bytes:
    from babel.messages import mofile, pofile

    try:
        with path.open("rb") as stream:
            catalogue = pofile.read_po(stream, abort_invalid=True)
    except (OSError, ValueError, pofile.PoFileError) as error:
        raise SettingError(f"locale_dirs: cannot read {path}: {error}") from error
    # Babel would write the time of day, and so make every cached example stale.
    catalogue.creation_date = catalogue.revision_date = datetime(2000, 1, 1, tzinfo=UTC)
    data = io.BytesIO()
    mofile.write_mo(data, catalogue)
    return data.getvalue()
