"""The codes and severities of findings. Both are stable, and the manual lists them."""

from enum import StrEnum


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    NOTE = "note"


class Code(StrEnum):
    SYNTAX = "syntax"
    UNDECLARED_PREFIX = "undeclared-prefix"
    INVALID_IRI = "invalid-iri"
    UNKNOWN_TERM = "unknown-term"
    WRONG_NAMESPACE = "wrong-namespace"
    WRONG_ROLE = "wrong-role"
    DEPRECATED_TERM = "deprecated-term"
    ILL_TYPED_LITERAL = "ill-typed-literal"
    BRACKETED_NAME = "bracketed-name"
    WRONG_VALUE = "wrong-value"
    CONTRADICTION = "contradiction"
    LANGUAGE_TAG = "language-tag"
    MISSING_SCHEME = "missing-scheme"
    NEAR_TWIN = "near-twin"
    TURTLE_MISMATCH = "turtle-mismatch"
    SHAPE = "shape"
    INVALID_SHAPE = "invalid-shape"
    DANGLING_REFERENCE = "dangling-reference"
    UNMET_EXPECTATION = "unmet-expectation"
    INVALID_OPTION = "invalid-option"
    PLUGIN_FAILURE = "plugin-failure"
    ROUND_TRIP = "round-trip"
    EMPTY_EXAMPLE = "empty-example"
    ENCODING = "encoding"
    UNREADABLE = "unreadable"
    LIMIT = "limit"
    UNSUPPORTED = "unsupported"
