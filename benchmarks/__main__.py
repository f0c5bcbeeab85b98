"""Run the benchmark: `python -m benchmarks --help`."""

from __future__ import annotations

import argparse
import compileall
import itertools
import os
import platform
import shutil
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from random import Random
from statistics import median

from rdf_examples.analysis.criteria import Criteria
from rdf_examples.settings import read_settings

from .generate import UNIQUE_NUMBERS, book, example, records, write_export, write_prose, write_site
from .measure import Command, in_turn, peak_megabytes, ratio_of, run_with_peak

ROOT = Path(__file__).parents[1]
BIN = Path(sys.executable).parent
SHAPES = ROOT / "source/shapes"
CONFS = {
    "plain": "",
    "obvious": f"import sys\nsys.path.insert(0, {str(ROOT)!r})\nextensions = ['benchmarks.obvious']\n"
    "graphviz_output_format = 'svg'",
    "ours": f"extensions = ['rdf_examples']\nrdf_shapes = [{str(SHAPES)!r}]",
}

_BARE_PARSE = "import sys, pyoxigraph\nfor _ in pyoxigraph.parse(path=sys.argv[1]): pass"
_RUDOF = """import sys, pyrudof
rudof = pyrudof.Rudof(pyrudof.RudofConfig())
rudof.read_data(sys.argv[1])
rudof.read_shacl(sys.argv[2])
print(len(rudof.validate_shacl()))"""


def row(case: str, ours: Sequence[float], other: Sequence[float], target: float | None, unit: str = "s") -> None:
    ratio, interval = ratio_of(ours, other)
    low, high = interval or (ratio, ratio)
    bounds = f"{low:.2f} to {high:.2f}" if interval else ""
    verdict = (
        "" if target is None else f"{target:.2f}{', missed' if low > target else ', not settled' * (high > target)}"
    )
    cells = (case, f"{median(ours):.2f} {unit}", f"{median(other):.2f} {unit}", f"{ratio:.2f}", bounds, verdict)
    print(f"| {' | '.join(cells)} |", flush=True)


def growth(case: str, small: Command, large: Command, target: float | None) -> float:
    """For ten times the input. The large run is long enough to be made once. Returns its peak megabytes."""
    before, (seconds, peak), after = map(run_with_peak, (small, large, small))
    row(case, [seconds], [(before[0] + after[0]) / 2], target)
    return peak


class Bench:
    def __init__(self, scratch: Path, rounds: int, export: int, pages: int, megabytes: int) -> None:
        self.scratch, self.rounds, self.export = scratch, rounds, export
        self.pages, self.megabytes = pages, megabytes

    def site(self, kind: str, examples: int) -> Path:
        folder = self.scratch / f"{kind}-{examples}"
        if not folder.exists():
            write_site(folder / "source", examples)
            (folder / "source/conf.py").write_text(f"html_theme = 'furo'\n{CONFS[kind]}\n")
        return folder

    def build(self, kind: str, examples: int, *options: str, prepare: Callable[[Path], object] = str) -> Command:
        folder = self.site(kind, examples)
        return Command(
            [BIN / "sphinx-build", "-q", *options, folder / "source", folder / "out"], lambda: prepare(folder)
        )

    def cold(self, kind: str, examples: int, *options: str) -> Command:
        return self.build(
            kind, examples, *options, prepare=lambda folder: shutil.rmtree(folder / "out", ignore_errors=True)
        )

    def builds(self) -> None:
        kinds = ["plain", "ours"]
        cold = in_turn({kind: self.cold(kind, 200) for kind in kinds}, self.rounds * 2)
        row("Cold build of 200 examples, against plain Sphinx", cold["ours"], cold["plain"], 1.35)

        def touch_all(folder: Path) -> None:
            for page in folder.glob("source/**/*.rst"):
                page.touch()

        full = in_turn({kind: self.build(kind, 200, prepare=touch_all) for kind in kinds}, self.rounds)
        row("Full rebuild with a warm cache, against plain Sphinx", full["ours"], full["plain"], 1.3)
        edits = itertools.count()

        def edit(folder: Path) -> None:
            page = folder / "source/part0/page1.rst"
            page.write_text(page.read_text().replace('rdfs:label "', f'rdfs:label "{next(edits)} ', 1))

        edited = in_turn({kind: self.build(kind, 200, prepare=edit) for kind in kinds}, self.rounds * 3)
        row("Rebuild after editing one example, against plain Sphinx", edited["ours"], edited["plain"], 1.4)

    def obvious(self) -> None:
        if not shutil.which("dot"):
            print("| The obvious pipeline needs Graphviz's `dot` on the PATH | | | | | |")
            return
        cold = in_turn({kind: self.cold(kind, 200) for kind in ("plain", "obvious")}, 1)
        row("The obvious pipeline, cold, against plain Sphinx", cold["obvious"], cold["plain"], None)

    def scale(self) -> None:
        # Furo puts every page in every page's sidebar, which is quadratic. The basic theme shows our own growth.
        option = ("-D", "html_theme=basic")
        commands = {(kind, size): self.cold(kind, size, *option) for kind in ("ours", "plain") for size in (200, 2000)}
        times = in_turn({size: commands["ours", size] for size in (200, 2000)}, 1)
        row("2,000 examples in the basic theme, against our 200", times[2000], times[200], 11)
        ours, plain = (peak_megabytes(commands[kind, 2000]) for kind in ("ours", "plain"))
        row("Peak memory for 2,000, against plain Sphinx", [ours], [plain], 2, "MB")

    def command(self) -> None:
        sound, faulty = self.scratch / "sound.ttl", self.scratch / "faulty.ttl"
        sound.write_text(book(Random(1), "ex:book", 1))
        faulty.write_text(example(Random(1), 3))
        check = [BIN / "rdf-examples", "check"]
        commands = {
            "rdflib": Command([sys.executable, "-c", "import rdflib"]),
            "bare": Command([*check, sound]),
            "shapes": Command([*check, sound, "--shapes", SHAPES]),
            "faulty": Command([*check, faulty, "--shapes", SHAPES], status=1),
        }
        times = in_turn(commands, self.rounds * 2)
        row("`check` on a small file, against `import rdflib`", times["bare"], times["rdflib"], 2)
        row("The same with shapes", times["shapes"], times["rdflib"], 4)
        row("The same with shapes, on a file that breaks a rule", times["faulty"], times["rdflib"], 4)
        page = write_prose(self.scratch / "prose", 300)
        times = in_turn({"all": Command([*check, page.parent]), "one": Command([*check, page])}, self.rounds)
        row("`check` on 300 pages of prose and one with Turtle, against that one", times["all"], times["one"], 1.5)

    def books(self) -> None:
        shapes = self.scratch / "shapes.ttl"
        shapes.write_text(Criteria(read_settings({"rdf_shapes": [SHAPES]}, ROOT)).shapes.turtle)
        sound = book(Random(1), "ex:book", 10_000)
        texts = {
            "small": book(Random(1), "ex:book", 1000),
            "sound": sound,
            "rule": sound.replace("Proxy a ore:Proxy ;\n    ", "Proxy "),
            "term": sound.replace("rdfs:label", "rdfs:lable"),
            "blank": sound + "ex:book ex:note [ ex:see <notes/1> ] .\n",
        }
        commands = {}
        for name, text in texts.items():
            (path := self.scratch / f"{name}.ttl").write_text(text)
            check = [BIN / "rdf-examples", "check", path, "--shapes", shapes]
            commands[name] = Command(check, status=int(name in ("rule", "term")))
        path = self.scratch / "sound.ttl"
        commands["parse"] = Command([sys.executable, "-c", _BARE_PARSE, path])
        times = in_turn(commands, self.rounds)
        row("`check` with shapes on 10,000 pages, against a bare pyoxigraph parse", times["sound"], times["parse"], 10)
        row("The same, against 1,000 pages", times["sound"], times["small"], 12)
        row("With a blank node and a relative IRI, against the sound book", times["blank"], times["sound"], 1.3)
        row("With a broken rule on every page, likewise", times["rule"], times["sound"], 1.5)
        row("With a misspelt term on every page, likewise", times["term"], times["sound"], 1.5)
        small, large = (Command([BIN / "pcdm-model", "manifest", file]) for file in (self.scratch / "small.ttl", path))
        growth("`pcdm-model manifest` on 10,000 pages, against 1,000", small, large, None)
        # Other validators take quadratic time over the rule against loops, so it is left out for both.
        fewer = self.scratch / "fewer.ttl"
        fewer.write_text(shapes.read_text() + "rule:proxy-no-loop sh:deactivated true .")
        ours = Command([BIN / "rdf-examples", "check", path, "--shapes", fewer])
        times = in_turn({"ours": ours, "rudof": Command([sys.executable, "-c", _RUDOF, path, fewer])}, 1)
        row(
            "`check` on 10,000 pages, against rudof, without the rule against loops",
            times["ours"],
            times["rudof"],
            None,
        )

    def queries(self) -> None:
        (shapes := self.scratch / "unique.ttl").write_text(UNIQUE_NUMBERS)
        commands = {}
        for size in (1000, 10_000):
            (path := self.scratch / f"records{size}.ttl").write_text(records(size))
            commands[size] = Command([BIN / "rdf-examples", "check", path, "--shapes", shapes], status=1)
        growth("A SPARQL query for uniqueness on 10,000 records, against 1,000", commands[1000], commands[10_000], 10)

    def audit(self) -> None:
        commands, large = {}, self.export
        for size in (large // 10, large):
            write_export(folder := self.scratch / f"export{size}", size)
            commands[size] = Command([BIN / "pcdm-model", "audit", folder])
        case = f"`audit` of {large:,} resources, against {large // 10:,}"
        peak = growth(case, commands[large // 10], commands[large], 11)
        row("Its peak memory, against 4 kB for each resource", [peak], [large * 0.004], 1, "MB")

    def editor(self) -> None:
        from .editor import milliseconds_to_check

        row(
            "The book checked again in the editor, against 100 ms",
            [milliseconds_to_check(self.scratch)],
            [100],
            1,
            "ms",
        )

    def store(self) -> None:
        from .store import EmptyFedora, write_book

        with EmptyFedora(self.scratch / "fedora") as fedora:
            # A child's peak is never below this process's own, so it is measured before the long book is generated.
            small, large = (
                run_with_peak(fedora.store(write_book(self.scratch / name, 1, megabytes * 10**6)))[1]
                for name, megabytes in (("small-file", 1), ("large-file", self.megabytes))
            )
            row(
                f"Peak memory of `store` with a file of {self.megabytes:,} MB, against 1 MB",
                [large],
                [small],
                1.1,
                "MB",
            )
            book = write_book(self.scratch / "book", self.pages)
            times = in_turn({"store": fedora.store(book), "script": fedora.printed_script(book)}, self.rounds)
            row(f"`store` of {self.pages:,} pages, against its own printed script", times["store"], times["script"], 1)


def main() -> None:
    groups = ["builds", "obvious", "scale", "command", "books", "queries", "audit", "editor"]
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description="Print times and ratios as a table.")
    parser.add_argument(
        "--only",
        choices=[*groups, "store"],
        action="append",
        help="run just this group; may be repeated. store needs Java and Maven, and runs only if it is named",
    )
    parser.add_argument("--rounds", type=int, default=6, help="more give a narrower interval (default: 6)")
    parser.add_argument("--export", type=int, default=100_000, help="resources to audit (default: 100000)")
    parser.add_argument("--pages", type=int, default=1000, help="pages of the book to store (default: 1000)")
    parser.add_argument("--megabytes", type=int, default=2000, help="size of the large file to store (default: 2000)")
    options = parser.parse_args()
    compileall.compile_dir(ROOT / "_ext", quiet=1)  # As pip does for the packages that we are compared with.
    print(f"{os.cpu_count()} cores, {platform.machine()}, {platform.system()}, Python {platform.python_version()}\n")
    print("| Case | Measured | Against | Ratio | 95% interval | Target |\n| --- | --- | --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(scratch), options.rounds, options.export, options.pages, options.megabytes)
        for group in options.only or groups:
            getattr(bench, group)()


if __name__ == "__main__":
    main()
