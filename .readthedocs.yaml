version: 2

build:
  os: ubuntu-24.04
  tools:
    python: "3.11"
    nodejs: "22"
  jobs:
    install:
      - pip install --constraint constraints.txt '.[site]'
    pre_build:
      - rdf-examples fetch-editor

sphinx:
  configuration: conf.py
  fail_on_warning: true
