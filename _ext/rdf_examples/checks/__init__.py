"""The built-in checks. Each registers itself with `registry.check`; CONTRIBUTING.md says how to add one."""
