"""Check an example against SHACL shapes.

`sources` reads and reviews the files, `evaluator` judges the data with `constraints` and `queries`, and `faults`
puts each result at its statement. `rules` and `wording` say what the shapes ask.
"""

from .results import Result
from .rulebook import Rulebook
from .rules import Rule
from .sources import load

__all__ = ["Result", "Rule", "Rulebook", "load"]
