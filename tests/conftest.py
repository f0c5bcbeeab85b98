import compileall
import gc
from collections import Counter

import pytest

pytest.register_assert_rewrite("tests.printing")


def pytest_configure(config):
    gc.set_threshold(50_000)  # Otherwise the collector runs hundreds of times while the tests are imported.
    if not hasattr(config, "workerinput"):
        # Many tests start Python, which would compile our code each time where it may not write bytecode.
        compileall.compile_dir(config.rootpath / "_ext", quiet=2)
    # No test starts before the process that hands them out is ready, and that one needs no fixtures.
    if not config.getoption("numprocesses", None):
        config.pluginmanager.import_plugin("tests.fixtures")


def pytest_terminal_summary(terminalreporter):
    reasons = Counter(
        report.longrepr[2].removeprefix("Skipped: ") for report in terminalreporter.stats.get("skipped", ())
    )
    for reason, count in reasons.most_common():
        terminalreporter.line(f"{count} skipped, because {reason}", yellow=True)
