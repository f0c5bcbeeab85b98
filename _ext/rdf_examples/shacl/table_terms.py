"""The annotations by which shapes that were made from a table say what SHACL has no words for.

Other validators ignore them. Shapes that a person wrote have none, and so keep SHACL's meaning.
"""

_NAMESPACE = "urn:x-rdf-examples:"

# From a shape with only the rows whose breach is an error, to the shape with all the rows.
REQUIRED_PART_OF = _NAMESPACE + "requiredPartOf"
# From a property shape that shares its property with other labelled fields, to the row as the table gives it.
FIELD = _NAMESPACE + "field"
# From a shape to a built-in subclass of its target that has its own rows, and so does not inherit this shape's.
NOT_FOR = _NAMESPACE + "notFor"
# From a shape with an `sh:pattern` to each IRI stem that the pattern stands for, as a string.
STEM = _NAMESPACE + "stem"
