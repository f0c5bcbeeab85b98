"""Let Sphinx read a page that has a UTF-16 mark, and report one in a legacy code page at its line.

Sphinx opens pages by the name of an encoding, and ends in a traceback if that fails. So it is given a codec that
follows a byte-order mark. The codec tolerates errors only in the page itself, for which there is a finding. Any other
file fails to decode as it would without this extension.
"""

from __future__ import annotations

import codecs
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import sphinx
from sphinx.application import Sphinx
from sphinx.directives.patches import CSVTable
from sphinx.environment import BuildEnvironment

from ...sources import files
from ...sources.example import whole_file
from .. import store
from .directives import extend_directive

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

_NAME = "rdf_examples_marked"
# Codecs are found by name alone, for the whole process.
_reading: list[BuildEnvironment] = []


def _decode(data: ReadableBuffer, errors: str = "strict") -> tuple[str, int]:
    raw = bytes(data)
    mark, encoding = files.detect_encoding(raw)
    try:
        return raw[len(mark) :].decode(encoding), len(raw)
    except UnicodeDecodeError:
        return raw[len(mark) :].decode(encoding, "replace" if _is_the_page(raw) else errors), len(raw)


def _is_the_page(data: bytes) -> bool:
    with suppress(OSError, KeyError):
        return any(Path(env.doc2path(env.docname)).read_bytes() == data for env in _reading)
    return False


class _Decoder(codecs.BufferedIncrementalDecoder):
    def _buffer_decode(self, data: ReadableBuffer, errors: str, final: bool) -> tuple[str, int]:
        return _decode(data, errors) if final else ("", 0)


def _find_codec(name: str) -> codecs.CodecInfo | None:
    utf8 = codecs.lookup("utf-8") if name == _NAME else None
    return utf8 and codecs.CodecInfo(utf8.encode, _decode, None, None, utf8.incrementalencoder, _Decoder, _NAME)


def _use_codec(app: Sphinx) -> None:
    if app.config.source_encoding in ("utf-8-sig", "utf-8"):
        app.env.settings["input_encoding"] = _NAME
        _reading[:] = [app.env]


def _report(env: BuildEnvironment, path: Path, *, fails_build: bool) -> bool:
    """Add a finding if a file cannot be decoded, and tell whether one was added."""
    with suppress(OSError):
        decoded = files.read(path)
        if decoded.undecodable is not None:
            page = store.page_of(env)
            fault = files.encoding_fault(decoded.undecodable)
            page.findings.append(whole_file(str(path.resolve()), decoded).locate(fault))
            page.fails_build |= fails_build
            return True
    return False


def _check(app: Sphinx, path: Path, text: str) -> None:
    if app.env.settings["input_encoding"] == _NAME and ("\ufffd" in text or "\0" in text):
        # Sphinx 8 only warns of such a page, and none minds UTF-16 with no mark.
        _report(app.env, path, fails_build=sphinx.version_info >= (9,) and "\ufffd" in text)


class _NamingCSVTable(CSVTable):
    """Reports a CSV file that cannot be decoded. docutils would end in a traceback that names no file."""

    def run(self) -> list[Any]:
        try:
            return super().run()
        except UnicodeError:
            document = self.state.document
            path = Path(document.current_source or "").parent / self.options.get("file", "")
            if "encoding" in self.options or not _report(document.settings.env, path, fails_build=True):
                raise
            document.settings.record_dependencies.add(str(path))
            return []


def install(app: Sphinx) -> None:
    codecs.unregister(_find_codec)
    codecs.register(_find_codec)
    extend_directive(app, "csv-table", _NamingCSVTable)
    app.connect("builder-inited", _use_codec)
    app.connect("source-read", lambda app, docname, text: _check(app, Path(app.env.doc2path(docname)), text[0]))
    app.connect("include-read", lambda app, path, parent, text: _check(app, Path(app.srcdir, path), text[0]))
