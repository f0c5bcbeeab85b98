"""Register the settings, and read them and the translations from a site's configuration."""

from __future__ import annotations

import io
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Literal

from sphinx.application import Sphinx
from sphinx.config import Config

from ..labels import Labels
from ..plugins import Plugins
from ..settings import READERS, SettingError, Settings, read_settings

# These say which blocks are examples, so the pages are read again when one changes.
_READING_SETTINGS = ("standalone", "unlabelled", "jsonld")
_CATALOGUE = "rdf_examples"
LOCALES = Path(__file__).with_name("locales")


def install(app: Sphinx) -> None:
    app.add_event("rdf-plugins")
    app.add_config_value("rdf_editor", None, "", types=Any)
    app.add_config_value("rdf_edit_url", None, "", types=Any)
    for name in READERS:
        # For any other change, the build rewrites the pages whose examples it affects.
        rebuild: Literal["env", ""] = "env" if name in _READING_SETTINGS else ""
        default: object = {} if name in ("prefixes", "colours", "contexts", "headings", "sheets") else None
        app.add_config_value(f"rdf_{name}", default, rebuild, types=Any)


def settings_of(app: Sphinx) -> Settings:
    warnings = (name.partition(".") for name in app.config.suppress_warnings)
    suppressed = tuple(code or "*" for kind, _, code in warnings if kind == "rdf")
    values = {f"rdf_{name}": app.config[f"rdf_{name}"] for name in READERS}
    plugins = Plugins()
    app.emit("rdf-plugins", plugins, allowed_exceptions=(SettingError,))
    return read_settings(values, Path(app.confdir), suppressed=suppressed, plugins=plugins, labels=labels_of(app))


def reading_settings(config: Config) -> Settings:
    return read_settings({f"rdf_{name}": config[f"rdf_{name}"] for name in _READING_SETTINGS}, Path())


def size_limit(config: Config) -> int:
    return read_settings({"rdf_max_size": config.rdf_max_size}, Path()).max_size


def labels_of(app: Sphinx) -> Labels:
    """Load the message catalogues for the site's language: its own from `locale_dirs`, then ours."""
    language = (app.config.language or "en").replace("-", "_")
    folders = [*(Path(app.srcdir, folder) for folder in app.config.locale_dirs), LOCALES]
    names = dict.fromkeys([language, language.partition("_")[0]])
    paths = (folder / name / "LC_MESSAGES" / f"{_CATALOGUE}.po" for folder in folders for name in names)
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
