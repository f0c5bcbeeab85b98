r"""What each known vocabulary defines.

To add a table, add its prefix to `rdf/well_known.py` and to docs/vocabularies.md, and run:

    python -m rdf_examples.vocabularies pcdm models.rdf --title "the PCDM core vocabulary" \
        --source "models.rdf, version 2016/04/18" > _ext/rdf_examples/vocabularies/tables/pcdm.tsv

A table holds only facts, and none of its source's prose. The tests regenerate each table in `tables/` from its source,
so never edit one by hand. Facts that a published file lacks go in `amendments.tsv`, with their reason. The tests do not
have the sources of `more_tables/`, so they check those tables with examples and against rdflib's lists of terms.

`make_crm.py` prints `supplements/crm.tsv`, and `make_languages.py` prints `languages.tsv`.
"""

from .catalogue import Catalogue
from .table import Accepts, Definition, Takes, TermKind, Vocabulary

__all__ = ["Accepts", "Catalogue", "Definition", "Takes", "TermKind", "Vocabulary"]
