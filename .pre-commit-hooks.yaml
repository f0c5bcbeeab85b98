- id: rdf-examples
  name: check Turtle examples
  description: Check RDF files, DCTAP profiles, and the examples in pages.
  entry: rdf-examples check --skip-unknown
  language: python
  files: (?i)\.(ttl|turtle|nt|nq|trig|jsonld|rdf|owl|csv|tsv|xlsx|rst|md|mdx|qmd|adoc|asciidoc)$
  # One process sees a page together with the files that it includes.
  require_serial: true
