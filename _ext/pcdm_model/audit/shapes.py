"""Choose the files of rules that an export is checked against."""

from collections.abc import Sequence
from pathlib import Path

# The table's prefixes and its rule's message. They are in description.ttl too, but that imports the guidelines' table.
_FOR_DESCRIPTION_TABLE = Path(__file__).with_name("description_table")
# The notes on values and counts that the guidelines' tables give, but that no other rule requires.
TABLE_RULES = frozenset(f"{name}-values" for name in ("collection", "work", "fileset", "file", "range", "proxy"))


def guideline_shapes() -> Path:
    """Return the folder of the guidelines' shapes: inside the package in a wheel, or in `source` in a checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "shapes" if (package / "shapes").is_dir() else package.parents[1] / "source" / "shapes"


def chosen_shapes(given: Sequence[Path]) -> list[Path]:
    """Return the given shapes, or else the guidelines'. A copy of description.csv alone replaces only that table."""
    if len(given) == 1 and _is_description_table(given[0]):
        others = (path for path in sorted(guideline_shapes().glob("*.ttl")) if path.stem != "description")
        return [*others, _FOR_DESCRIPTION_TABLE, *given]
    return list(given) or [guideline_shapes()]


def _is_description_table(path: Path) -> bool:
    try:
        is_table = path.suffix.lower() in (".csv", ".tsv", ".tab", ".txt") and path.is_file()
        # A spreadsheet may have saved it as UTF-16.
        return is_table and b"rule:work-description" in path.read_bytes().replace(b"\0", b"")
    except OSError:  # That is reported when the shapes are read.
        return False
