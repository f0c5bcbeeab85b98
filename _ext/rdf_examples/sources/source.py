"""The names under which the editor's session imports the position map."""

from .positions import FaultyFile
from .positions import PositionMap as Source

__all__ = ["FaultyFile", "Source"]
