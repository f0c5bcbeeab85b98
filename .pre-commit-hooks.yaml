- id: rdf-examples
  name: check Turtle examples
  description: Check Turtle files, and the Turtle examples in reST and MyST pages.
  entry: rdf-examples check
  language: python
  files: (?i)\.(ttl|rst|md)$
  # One process sees a page together with the files that it includes.
  require_serial: true
