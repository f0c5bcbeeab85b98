"""Register the settings, and read them from a site's configuration."""

from __future__ import annotations

from pathlib import Path
from typing import Any, Literal

from sphinx.application import Sphinx
from sphinx.config import Config

from ..plugins import Plugins
from ..settings import READERS, SettingError, Settings, read_settings
from .locale import labels_of

# These say which blocks are examples, so the pages are read again when one changes.
_OF_READING = ("standalone", "unlabelled")


def install(app: Sphinx) -> None:
    app.add_event("rdf-plugins")
    app.add_config_value("rdf_editor", None, "", types=Any)
    app.add_config_value("rdf_edit_url", None, "", types=Any)
    for name in READERS:
        # For any other change, the build rewrites the pages whose examples it affects.
        rebuild: Literal["env", ""] = "env" if name in _OF_READING else ""
        app.add_config_value(
            f"rdf_{name}", {} if name in ("prefixes", "colours", "contexts") else None, rebuild, types=Any
        )


def settings_of(app: Sphinx) -> Settings:
    warnings = (name.partition(".") for name in app.config.suppress_warnings)
    suppressed = tuple(code or "*" for kind, _, code in warnings if kind == "rdf")
    values = {f"rdf_{name}": app.config[f"rdf_{name}"] for name in READERS}
    plugins = Plugins()
    app.emit("rdf-plugins", plugins, allowed_exceptions=(SettingError,))
    return read_settings(values, Path(app.confdir), suppressed=suppressed, plugins=plugins, labels=labels_of(app))


def reading_settings(config: Config) -> Settings:
    return read_settings({f"rdf_{name}": config[f"rdf_{name}"] for name in _OF_READING}, Path())


def size_limit(config: Config) -> int:
    return read_settings({"rdf_max_size": config.rdf_max_size}, Path()).max_size
