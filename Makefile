PYTHON ?= python3
BIN := .venv/bin
SPHINXOPTS ?=
SPHINXARGS = -d _build/doctrees $(SPHINXOPTS) . _build/html
# Without the editor's files the site is still whole, and the build says how to get them.
FETCH_IF_POSSIBLE = ! command -v npm >/dev/null || $(BIN)/rdf-examples fetch-editor >/dev/null || true

.PHONY: help html check test test-install test-fedora editor bench lint serve clean lock
.DEFAULT_GOAL := help

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  make %-13s %s\n", $$1, $$2 }' Makefile

html: .venv/site.installed ## Build the site in _build/html; any finding fails it
	@$(FETCH_IF_POSSIBLE)
	$(BIN)/sphinx-build -W --keep-going $(SPHINXARGS)

check: .venv/site.installed ## Check the examples without building the site; CHECKOPTS=--fix corrects them
	$(BIN)/rdf-examples check --conf . --strict $(CHECKOPTS) index.rst source docs examples

# A file's tests share builds and pages, so one process runs them all. In their own order, the slow browser tests go first.
test: .venv/dev.installed ## Run the tests
	@$(FETCH_IF_POSSIBLE)
	$(BIN)/pytest -n auto --dist loadfile --no-loadscope-reorder $(PYTESTOPTS)

test-install: .venv/dev.installed ## Test the wheel and a git install, each in a new environment
	$(BIN)/pytest -n auto -m install

test-fedora: .venv/dev.installed ## Test the storage guidelines and `pcdm-model store` on a real Fedora; needs Java and Maven
	$(BIN)/pytest -m fedora tests/fedora $(PYTESTOPTS)

editor: .venv/site.installed ## Fetch the browser's files for the Edit buttons and the viewer; needs npm
	$(BIN)/rdf-examples fetch-editor

bench: .venv/dev.installed ## Time builds and checks against plain Sphinx and other tools
	$(BIN)/python -m benchmarks $(BENCHOPTS)

lint: .venv/dev.installed ## Run ruff on all the code, and strict mypy and the import rules on _ext/
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

serve: .venv/dev.installed ## Serve the site, and reload it on every edit
	@$(FETCH_IF_POSSIBLE)
	$(BIN)/sphinx-autobuild --re-ignore '__pycache__|\.hypothesis|_cache' $(SPHINXARGS)

clean: ## Remove what the other targets made, except .venv
	rm -rf _build dist .hypothesis .mypy_cache .pytest_cache .ruff_cache

lock: .venv/site.installed ## Pin the dependencies again after a change to pyproject.toml
	$(BIN)/pip install --quiet uv
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --no-annotate --all-extras \
		--custom-compile-command 'make lock' --output-file constraints.txt pyproject.toml

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/site.installed: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[site]'
	@touch $@

.venv/dev.installed: .venv/site.installed
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[site,dev]'
	@touch $@
