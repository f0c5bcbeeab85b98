"""Let Sphinx read a page that has a UTF-16 mark, and report one in a legacy code page at its line.

Sphinx opens pages by the name of an encoding, and ends in a traceback if that fails. So it is given a codec
that follows a byte-order mark and never fails.
"""

from __future__ import annotations

import codecs
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from sphinx.application import Sphinx

from ...text import files
from ...text.example import whole_file
from .. import store

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

_NAME = "rdf_examples_marked"


def _decode(data: ReadableBuffer, errors: str = "strict") -> tuple[str, int]:
    raw = bytes(data)
    mark, encoding = files.detect_encoding(raw)
    return raw[len(mark) :].decode(encoding, "replace"), len(raw)


class _Decoder(codecs.BufferedIncrementalDecoder):
    def _buffer_decode(self, data: ReadableBuffer, errors: str, final: bool) -> tuple[str, int]:
        return _decode(data) if final else ("", 0)


def _find_codec(name: str) -> codecs.CodecInfo | None:
    utf8 = codecs.lookup("utf-8") if name == _NAME else None
    return utf8 and codecs.CodecInfo(utf8.encode, _decode, None, None, utf8.incrementalencoder, _Decoder, _NAME)


def _use_codec(app: Sphinx) -> None:
    if app.config.source_encoding in ("utf-8-sig", "utf-8"):
        app.env.settings["input_encoding"] = _NAME


def _check(app: Sphinx, path: Path, text: str) -> None:
    if app.env.settings["input_encoding"] == _NAME and ("\ufffd" in text or "\0" in text):
        with suppress(OSError):
            decoded = files.read(path)
            if decoded.undecodable is not None:
                finding = whole_file(str(path.resolve()), decoded).locate(files.encoding_fault(decoded.undecodable))
                store.pages(app.env).setdefault(app.env.docname, store.Page()).findings.append(finding)


def install(app: Sphinx) -> None:
    codecs.unregister(_find_codec)
    codecs.register(_find_codec)
    app.connect("builder-inited", _use_codec)
    app.connect("source-read", lambda app, docname, text: _check(app, Path(app.env.doc2path(docname)), text[0]))
    app.connect("include-read", lambda app, path, parent, text: _check(app, Path(app.srcdir, path), text[0]))
