import sys
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).parent))
extensions = ["sphinx.ext.autodoc", "rdf_examples"]
