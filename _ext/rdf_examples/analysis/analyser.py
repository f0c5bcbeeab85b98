"""Parse, check and show one example. A pure function of its content and the settings."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

from ..checks.completeness import check_not_empty, check_references
from ..checks.coverage import Coverage, coverage_of, without_table
from ..checks.expectations import apply_expectations
from ..checks.prefilter import Prefilter, Prefiltered
from ..checks.prefixes import Assumptions, assume
from ..checks.registry import CheckInput, check_statements
from ..checks.turtle_mismatch import check_against_turtle
from ..checks.twins import spellings
from ..findings import Code, Fault, Message, Severity, advice
from ..formats.jsonld.block import ConvertedBlock, read_block
from ..formats.turtle import Document, parse
from ..formats.turtle.lazy import LazyDocument
from ..formats.turtle.prefix_use import prefix_use
from ..formats.turtle.quick import read_quickly
from ..formats.turtle.selection import resolve_selection, select
from ..machine.cores import in_portions
from ..plugins import Context, guarded
from ..rdf.iris import RDF_TYPE
from ..settings import Settings
from ..shacl.rulebook import Outcome
from ..sources.example import Content
from ..sources.files import encoding_fault
from ..views.usage import Usage, what_is_used
from ..views.view_names import unknown_views
from . import jsonld_blocks
from .criteria import Criteria
from .result import Analysis, Output

if TYPE_CHECKING:
    from ..views.finished import Views

# Suppressing one of these silences the warning, but the example is still not Turtle.
_NOT_READ = (Code.SYNTAX, Code.UNDECLARED_PREFIX, Code.ENCODING, Code.LIMIT)
# In characters. Below this, nothing is gained by reading a text in two ways.
LARGE = 50_000


@dataclass
class _Work:
    """What the steps have learnt of one example so far."""

    content: Content
    settings: Settings
    document: Document
    # The document, or the part of it that `:select:` names.
    shown: Document
    assumptions: Assumptions = field(default_factory=Assumptions)
    faults: list[Fault] = field(default_factory=list)
    outcome: Outcome | None = None
    # None unless the document could be read whole.
    context: Context | None = None
    ignored: list[str] = field(default_factory=list)
    # The terms of a large document, which has no list of uses.
    terms: Collection[str] = ()
    is_for_a_page: bool = False

    def add(self, faults: Iterable[Fault]) -> None:
        """Add faults, except those that the site suppresses, so that no later step sees them."""
        kept = {*self.content.expect, *_NOT_READ}
        for fault in faults:
            if not kept.isdisjoint(fault.names) or not self.settings.suppresses(*fault.names):
                self.faults.append(fault)
            else:
                self.ignored.append(fault.rule_name or fault.rule or str(fault.code))


def _ignore_progress(share: float) -> None:
    pass


class Analyser:
    def __init__(self, criteria: Criteria) -> None:
        self.criteria = criteria
        self.settings, self.catalogue, self.rulebook = criteria.settings, criteria.catalogue, criteria.rulebook
        # A command may ask to be told what share of an example is done, and let the rules use the other cores.
        self.report_progress: Callable[[float], object] = _ignore_progress
        self.may_fork = False

    def analyse(self, content: Content, output: Output = Output.SCREEN) -> Analysis:
        if content.is_jsonld and content.text.strip() and content.undecodable is None:
            return self._analyse_jsonld(content, output)
        work = (output in (Output.FINDINGS, Output.REPORT) and self._begin_quickly(content)) or self._begin(content)
        self._check_all(work, output)
        return self._finish(work, self._show(work, output), output)

    def _analyse_jsonld(self, content: Content, output: Output) -> Analysis:
        """Analyse the Turtle that a JSON-LD example stands for, and place the faults in the JSON-LD."""
        settings = self.settings
        if self._is_too_large(content):
            block = ConvertedBlock(None, self.read(content).faults)
        else:
            may_be_sketch = settings.allows_sketch(content)
            block = read_block(content.text, settings.base, settings.contexts, may_be_sketch=may_be_sketch)
        turtle = jsonld_blocks.as_turtle(content, block)
        if block.turtle is None:
            unread = Document("", settings.base, faults=block.faults)
            work = _Work(turtle, settings, unread, unread)
        else:
            self._check_all(work := self._begin(turtle), output)
        if work.document.is_whole:
            work.add(list(jsonld_blocks.undefined_prefixes(work.document, work.faults)))
            work.add(check_against_turtle(work.document, self._neighbours(content, block)))
        views = self._show(work, output, writes_jsonld=block.is_sketch)
        work.faults = [jsonld_blocks.in_block(fault, block, content.text) for fault in work.faults]
        work.add(block.faults)
        if settings.allows_sketch(content):
            work.faults = [item for item in work.faults if not jsonld_blocks.is_about_a_placeholder(item, content.text)]
        stand_ins = tuple(item._replace(start=block.span(item.start)[0] + 1) for item in work.assumptions.stand_ins)
        work.assumptions = work.assumptions._replace(stand_ins=stand_ins)
        if views:
            from ..views.make import with_typed_jsonld

            views = with_typed_jsonld(views, content.text, work.shown, work.faults)
        analysis = self._finish(work, views, output)
        return replace(analysis, coverage=jsonld_blocks.with_typed_spellings(analysis.coverage, block, content.text))

    def _neighbours(self, content: Content, block: ConvertedBlock) -> Iterator[tuple[str, Document]]:
        """Yield each Turtle block beside a JSON-LD block, once for each meaning of its guessed prefixes."""
        for side, turtle in content.beside:
            first = self._begin(other := jsonld_blocks.with_prefixes(turtle, block))
            yield side, first.document
            for guess in range(1, first.assumptions.guesses):
                yield side, self._begin(other, guess).document

    def _check_all(self, work: _Work, output: Output) -> None:
        work.is_for_a_page = output in (Output.SCREEN, Output.PRINT)
        self._check(work)
        self._drop_what_rests_on_a_guess(work, check_graph=True)

    def _finish(self, work: _Work, views: Views | None, output: Output) -> Analysis:
        document = work.document
        self._compare_with_expected(work)
        return Analysis(
            faults=tuple(sorted(work.faults, key=lambda fault: fault.start)),
            triples=len(work.shown.graph) if work.shown.is_whole else 0,
            views=views,
            usage=Usage(tuple(document.prefixes.items()), *(what_is_used(work.shown) if views else ())),
            exercised=tuple(sorted(work.outcome.exercised)) if work.outcome else (),
            rows=tuple(sorted(work.outcome.rows)) if work.outcome else (),
            coverage=self._coverage(work),
            results=work.outcome.results if work.outcome and output == Output.REPORT else None,
            is_repeatable=not work.outcome or work.outcome.is_repeatable,
        )

    def statement_faults(self, content: Content) -> list[Fault]:
        """Return the faults that need no whole graph, except any that the site suppresses or the example expects."""
        work = self._begin(content)
        self._drop_what_rests_on_a_guess(work, check_graph=False)
        wanted = (fault for fault in work.faults if not self.settings.suppresses(fault.code))
        return [fault for fault in wanted if fault.code not in content.expect]

    def _begin(self, content: Content, guess: int = 0) -> _Work:
        """Read the example and check its statements. `guess` chooses among the meanings of each guessed prefix."""
        document, assumptions = self.read(content), Assumptions()
        may_assume = self.settings.is_lenient(content) and not document.is_whole
        if may_assume and not (use := prefix_use(content.text)).stands_alone:
            assumptions = assume(document, dict(content.nearby), self.catalogue, only_well_known=use.declares_some)
            document = self.read(content, assumed=assumptions.prefixes(guess)) if assumptions.meanings else document
        work = _Work(content, self.settings, document, document, assumptions)
        self.report_progress(0.25)
        work.add(self.token_faults(document, content))
        return work

    def _begin_quickly(self, content: Content) -> _Work | None:
        """Do as `_begin` does, with the prefilter. Return None unless it is a large file that the prefilter accepts."""
        is_large_file = len(content.text) >= LARGE and content == Content(content.text, vouched=content.vouched)
        if not is_large_file or not (read := self.read_lazily(content, lambda: self.settings.base)):
            return None
        document, prefiltered = read
        self.report_progress(0.25)
        if not document.has_plain_names(prefiltered.iris):
            return None
        work = _Work(content, self.settings, document, shown=document, terms=prefiltered.terms)
        work.add(self.faults_in_doubt(document, prefiltered, content))
        return work

    def read_lazily(self, content: Content, base: Callable[[], str]) -> tuple[LazyDocument, Prefiltered] | None:
        """Read a text without positions. Return None if it may have a fault that only a full read can show."""
        is_readable = content.undecodable is None and not self._is_too_large(content)
        if not (is_readable and self._prefilter.is_usable and (quick := read_quickly(content.text, base))):
            return None
        document = LazyDocument(content.text, base() if quick.relative else self.settings.base, quick)
        prefiltered = self._prefilter.select(document, quick.relative)
        return (document, prefiltered) if prefiltered else None

    def faults_in_doubt(self, document: LazyDocument, prefiltered: Prefiltered, content: Content) -> list[Fault]:
        """Return what `token_faults` would, reading only the statements that the prefilter has selected."""
        if not prefiltered.doubtful:
            return []
        doubtful = [name for name in document.graph.resources() if name in prefiltered.doubtful]
        faults = in_portions(
            lambda subjects: self.token_faults(document.excerpt(subjects), content), doubtful, may_fork=self.may_fork
        )
        # An excerpt may have more than was asked for, so two may have the same fault.
        return list(dict.fromkeys(faults))

    @cached_property
    def _prefilter(self) -> Prefilter:
        return Prefilter(self.catalogue)

    def _is_too_large(self, content: Content) -> bool:
        return content.is_too_large or len(content.text) > self.settings.max_size

    def read(self, content: Content, base: str | None = None, assumed: Mapping[str, str] | None = None) -> Document:
        settings = self.settings
        if self._is_too_large(content):
            message = Message("this example has more than the limit of {limit:,} characters", limit=settings.max_size)
            fault = Fault(Code.LIMIT, message, 0, 1, advice("split it, or raise rdf_max_size", reader="split it"))
            return Document("", settings.base, faults=[fault])
        if content.undecodable is not None:
            return Document(content.text, settings.base, faults=[encoding_fault(content.undecodable)])
        prefixes = {**settings.prefixes, **(assumed or {})}
        may_be_sketch = settings.allows_sketch(content)
        return parse(content.text, base or settings.base, prefixes, content.preamble, may_be_sketch=may_be_sketch)

    def token_faults(self, document: Document, content: Content) -> list[Fault]:
        faults = check_statements(CheckInput(document, self.catalogue, dict(content.nearby), content.vouched))
        # After a syntax error, a statement's subject is a guess.
        statements = document.statements if faults and document.is_whole else ()
        at = {
            token.start: (item.subject, item.predicate)
            for item in statements
            for token in (item.predicate_token, item.object_token)
        }
        return [replace(fault, statement=at[fault.start]) if fault.start in at else fault for fault in faults]

    def _check(self, work: _Work) -> None:
        work.add(check_not_empty(work.content))
        if work.document.is_whole:
            self._check_graph(work)
        if not self.settings.site_unknown:
            work.add(unknown_views(work.content.views, self.settings.plugins.views))

    def _check_graph(self, work: _Work) -> None:
        content, document = work.content, work.document
        self.report_progress(0.5)
        work.outcome = self.rulebook.check(
            document,
            closed_world=content.closed_world or self.settings.closed_world,
            may_fork=self.may_fork and len(content.text) >= 4 * LARGE,
            for_a_page=work.is_for_a_page,
            report=lambda share: self.report_progress(0.5 + share / 2),
        )
        broken = _without_notes_on_misspelt_types(work.outcome.faults, work.faults, document)
        selected, unknown = resolve_selection(document, content.select)
        work.add([*broken, *unknown, *(check_references(document, self.catalogue) if content.complete else ())])
        at_fault = {fault.start for fault in broken}
        # A note adds nothing where a rule has a fault at the same value.
        work.faults = [f for f in work.faults if f.severity != Severity.NOTE or f.rule or f.start not in at_fault]
        if selected:
            part = select(document, selected)
            work.shown = parse(part, document.base, document.borrowed_prefixes, may_be_sketch=document.may_be_sketch)
        work.context = Context(
            document,
            self.criteria.hierarchy,
            complete=content.complete,
            selected=selected,
            address=content.address,
            faults=tuple(work.faults),
        )
        found: list[Fault] = []
        for check in self.settings.plugins.checks:
            with guarded("a plug-in's check", found):
                found += list(check(work.context))
        work.add(found)

    def _drop_what_rests_on_a_guess(self, work: _Work, *, check_graph: bool) -> None:
        """Keep only the faults whose place is wrong whatever the guessed prefixes mean."""
        for guess in range(1, work.assumptions.guesses):
            if work.faults:
                other = self._begin(work.content, guess)
                if check_graph:
                    self._check(other)
                found = {_where_wrong(fault) for fault in other.faults}
                work.faults = [fault for fault in work.faults if _where_wrong(fault) in found]

    def _coverage(self, work: _Work) -> Coverage:
        meanings, stand_ins = work.assumptions
        guesses = tuple((prefix, ranked[0]) for prefix, ranked in meanings.items() if len(ranked) > 1)
        outcome = work.outcome or Outcome([])
        coverage = coverage_of(work.document, self.catalogue)
        if work.terms:
            coverage = Coverage(unknown_namespaces=without_table(work.terms, work.document.graph, self.catalogue))
        return coverage._replace(
            guesses=guesses,
            vouched=self._vouched(work),
            stand_ins=stand_ins,
            spellings=spellings(work.document, self.catalogue) if work.content.is_block else (),
            ignored=tuple(work.ignored),
            excused=outcome.excused,
            mentioned=outcome.mentioned,
            unreached=outcome.unreached,
        )

    def _vouched(self, work: _Work) -> tuple[str, ...]:
        """Return the terms in use that pass only because an ontology among the checked files defines them."""
        if not work.content.vouched:
            return ()
        catalogue, document = self.catalogue, work.document
        used = {*work.terms, *(use.iri for use in document.uses)}
        borrowed = (iri for iri in work.content.vouched if iri in used and not document.graph.describes(iri))
        return tuple(iri for iri in borrowed if catalogue.knows_terms_of(iri) and not catalogue.definition(iri))

    def _show(self, work: _Work, output: Output, *, writes_jsonld: bool = True) -> Views | None:
        # Only making the JSON-LD can meet an expectation of `round-trip`.
        if output in (Output.FINDINGS, Output.REPORT) and Code.ROUND_TRIP not in work.content.expect:
            return None
        from ..views.make import ViewMaker

        maker = ViewMaker(work.shown, work.faults, work.content, self.settings, self.criteria.hierarchy)
        views = maker.make(work.context, for_print=output == Output.PRINT, writes_jsonld=writes_jsonld)
        work.add(maker.problems)
        return views

    def _compare_with_expected(self, work: _Work) -> None:
        has_all_rules = not (self.criteria.shapes.is_faulty or self.settings.rules_unknown)
        found, work.faults = work.faults, []
        work.add(apply_expectations(found, work.content.expect, self.rulebook.rule_names, has_all_rules=has_all_rules))


def _where_wrong(fault: Fault) -> tuple[str, str | None, int]:
    """Return a key to compare guesses by. A term that is unknown in one and has the wrong role in another matches."""
    return Code.UNKNOWN_TERM if fault.code == Code.WRONG_ROLE else fault.code, fault.rule, fault.start


def _without_notes_on_misspelt_types(broken: list[Fault], known: list[Fault], document: Document) -> list[Fault]:
    """Drop the rules' notes on links to a resource whose type is misspelt. They only follow from that error."""
    at_fault = (fault.statement for fault in known if fault.severity == Severity.ERROR and fault.statement)
    mistyped = {subject for subject, predicate in at_fault if predicate == RDF_TYPE}

    def follows(fault: Fault) -> bool:
        involved = [fault.statement[0], *document.graph.objects(*fault.statement)] if fault.statement else []
        return fault.severity == Severity.NOTE and not mistyped.isdisjoint(involved)

    return [fault for fault in broken if not follows(fault)] if mistyped else broken
