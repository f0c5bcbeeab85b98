"""What each known vocabulary defines."""

from .catalogue import Catalogue
from .table import Accepts, Definition, Kind, Takes, Vocabulary

__all__ = ["Accepts", "Catalogue", "Definition", "Kind", "Takes", "Vocabulary"]
