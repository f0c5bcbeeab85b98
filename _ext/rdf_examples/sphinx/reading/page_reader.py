"""Read pages with Sphinx itself, so that the command finds what a build finds."""

from __future__ import annotations

import io
import os
import re
from collections.abc import Collection, Iterator
from contextlib import ExitStack, redirect_stderr, redirect_stdout
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from types import ModuleType
from typing import Any, ClassVar

from docutils import nodes
from docutils.parsers.rst import Directive, directives
from sphinx.application import Sphinx
from sphinx.project import Project
from sphinx.util.docutils import CustomReSTDispatcher, docutils_namespace, patch_docutils

from ...findings import Code, Finding, Severity, clip
from ...formats.inputs import CannotRun, unreadable
from ...formats.languages import label_pattern
from ...machine.memory import raise_if_out_of_memory
from ...pages.reader import is_prose
from ...sources import files
from ...sources.page import Page
from .. import store
from ..config import settings_of
from ..loose_files import exclusion_test

_WITHOUT_CONF = {
    "extensions": ["myst_parser", "rdf_examples"],
    "myst_enable_extensions": ["attrs_block", "colon_fence", "deflist"],
    # On starting, Sphinx would list all that is under the page's folder, which may be someone's whole home.
    "exclude_patterns": ["**"],
}
# These extensions would otherwise fetch inventories, and write into the source folder, on starting.
_WITH_CONF = {"intersphinx_mapping": {}, "autosummary_generate": False}
# In sphinx-design they separate the header and the footer of a card from its body.
_CARD_SEPARATOR = re.compile(r"\^{3,}|\+{3,}")
_FAILED_INCLUDE = re.compile(r"""(Problems? with|Directive) ["']include["']""")


class _AnyOptions(dict[str, Any]):
    def __missing__(self, name: str) -> Any:
        return directives.unchanged

    def __bool__(self) -> bool:
        return True


class _Unknown(Directive):
    """A directive of some extension that is not loaded, such as a tab. It may well hold examples."""

    has_content = True
    optional_arguments = 1
    final_argument_whitespace = True
    option_spec: ClassVar[dict[str, Any]] = _AnyOptions()

    def run(self) -> list[nodes.Node]:
        node = nodes.container(classes=self.options.get("class", "").split())
        if self.name == "code-tab":  # Of sphinx-tabs. Its argument is a language, and then a label.
            text = "\n".join(self.content)
            code = nodes.literal_block(text, text, language="".join("".join(self.arguments).split()[:1]))
            code.source, code.line = self.state_machine.get_source_and_line(self.lineno)
            node += code
            return [node]
        for index, line in enumerate(self.content):
            if _CARD_SEPARATOR.fullmatch(line):
                self.content[index] = ""
        self.state.nested_parse(self.content, self.content_offset, node)
        return [node]


class _AcceptUnknown(CustomReSTDispatcher):
    def directive(
        self, directive_name: str, language_module: ModuleType, document: nodes.document
    ) -> tuple[type[Directive] | None, list[nodes.system_message]]:
        return super().directive(directive_name, language_module, document)[0] or _Unknown, []


class _OnePage(Project):
    """Saves Sphinx a walk through the source folder, and lets the page be anywhere."""

    page: Path

    def doc2path(self, docname: str, absolute: bool) -> Any:
        return type(self.srcdir)(self.page if absolute else os.path.relpath(self.page, self.srcdir))


def source_folder(page: Path, given: list[Path]) -> Path:
    """Return the folder that "/" means in a page: the one with conf.py, else the one that was named."""
    with_conf = (folder for folder in page.parents if (folder / "conf.py").is_file())
    named = (folder for folder in given if page.is_relative_to(folder))
    return next(with_conf, None) or next(named, page.parent)


class PageReader(ExitStack):
    """A Sphinx application that writes nothing and says nothing. Only one may be open at a time."""

    def __init__(self, source: Path, conf: Path | None, flags: Collection[str] = ()) -> None:
        """Start Sphinx. `flags` are the settings that the command line turns on."""
        super().__init__()
        if conf and not (conf / "conf.py").is_file():
            raise CannotRun(f"--conf: there is no conf.py in {conf}")
        scratch = Path(self.enter_context(TemporaryDirectory()))
        self.enter_context(patch_docutils(conf))
        self.enter_context(docutils_namespace())
        try:
            with redirect_stdout(io.StringIO()):  # What conf.py prints must not get into the JSON.
                overrides = {**(_WITH_CONF if conf else _WITHOUT_CONF), "smartquotes": False}
                self.app = Sphinx(source, conf, scratch / "out", scratch / "trees", "dummy", overrides, None, None)
                self.app.setup_extension("rdf_examples")
            for name in flags:
                self.app.config[f"rdf_{name}"] = True
            self.settings = settings_of(self.app)
        except BaseException as error:
            self.close()
            raise_if_out_of_memory(error)
            if type(error).__module__.startswith("sphinx"):
                raise CannotRun(f"{conf}/conf.py: {str(error).strip().splitlines()[-1]}") from error
            raise
        config, env = self.app.config, self.app.env
        self.suffixes = tuple(config.source_suffix)
        self.is_excluded = exclusion_test(self.app)
        env.project = self._project = _OnePage(source, config.source_suffix)
        self._markup_findings: list[Finding] = []
        self.app.connect("doctree-read", lambda app, doctree: self._markup_findings.extend(_lost_examples(doctree)))

    @cached_property
    def adds_no_text(self) -> bool:
        """Tell whether a page has only what its own file says, so that one of plain prose need not be parsed."""
        config = self.app.config
        everywhere = (config.rst_prolog, config.rst_epilog, config.highlight_language, config.default_role)
        listeners = (item for event in ("source-read", "doctree-read") for item in self.app.events.listeners[event])
        owners = {str(getattr(item.handler, "__module__", "")).partition(".")[0] for item in listeners}
        is_usual = set(config.source_suffix.values()) <= {"restructuredtext", "markdown"}
        is_usual &= config.source_encoding.lower().startswith("utf-8")
        return is_usual and owners <= {"sphinx", "rdf_examples"} and is_prose("\n".join(filter(None, everywhere)))

    def read(self, path: Path, parser: str = "restructuredtext") -> Page:
        docname = self._project.path2doc(path) if path.is_relative_to(self.app.srcdir) else None
        docname = docname or path.stem
        self._project.page = path
        types = self.app.config.source_suffix
        types.setdefault(path.suffix, types.get(path.suffix.lower(), parser))  # As in README.MD.
        self._project.docnames.add(docname)
        self._markup_findings.clear()
        try:
            with _AcceptUnknown(), redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
                self.app.events.emit("env-purge-doc", self.app.env, docname)
                self.app.builder.read_doc(docname)
        except OSError as error:
            return Page(findings=[unreadable(path, files.why_unreadable(error))])
        except Exception as error:  # A parser or an extension may raise anything. The other pages still count.
            raise_if_out_of_memory(error)
            return Page(findings=[unreadable(path, clip(f"{type(error).__name__}: {error}", 200))])
        page = store.pages(self.app.env).get(docname) or Page()
        page.findings += self._markup_findings
        return page


def _lost_examples(doctree: nodes.document) -> Iterator[Finding]:
    """Report faulty markup that keeps an example from being checked. In a build, Sphinx reports it itself."""
    example_directive = rf"rdf-example|(^\s*\.\. (code-block|code|sourcecode):|:language): *({label_pattern()})\b"
    for message in doctree.findall(nodes.system_message):
        if message["level"] < 2 or not message.children:
            continue
        text, *quoted = (child.astext() for child in message.children)
        source = str(Path(message.get("source") or doctree["source"]).resolve())
        # Only the directive's own head counts: an example further down in a faulty note is not the cause.
        head = "".join(quoted).partition("\n\n")[0]
        if _FAILED_INCLUDE.match(text):
            code = Code.UNREADABLE
        elif re.search(example_directive, head or text, re.IGNORECASE | re.MULTILINE):
            code = Code.INVALID_OPTION
        else:
            continue
        yield Finding(source, message.get("line") or 1, 1, Severity.ERROR, code, clip(" ".join(text.split()), 300))
