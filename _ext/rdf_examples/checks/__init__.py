"""A document to its faults: namespaces, terms, literals, references and rules."""
