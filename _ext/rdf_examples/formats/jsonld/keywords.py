"""The keys that mean something without a context."""

import re

from ...findings.spelling import words

KEYWORDS = words(
    """@base @container @context @direction @graph @id @import @included @index @json @language @list @nest @none
    @prefix @propagate @protected @reverse @set @type @value @version @vocab"""
)
# It has the form of a keyword, so not even `@vocab` makes a property of it.
UNKNOWN_KEYWORD = re.compile(rf"@(?!(?:{'|'.join(sorted(word[1:] for word in KEYWORDS))})\b)[A-Za-z]+")
SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:")
