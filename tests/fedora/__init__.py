"""Tests against a real Fedora. `make test-fedora` runs them, and `make test` does not."""
