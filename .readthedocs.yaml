version: 2

build:
  os: ubuntu-24.04
  tools:
    python: "3.11"
  jobs:
    install:
      - pip install --constraint constraints.txt '.[site]'

sphinx:
  configuration: conf.py
  fail_on_warning: true
