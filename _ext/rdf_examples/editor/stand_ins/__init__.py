"""Modules that replace those that cannot run in a browser. Each has only the parts that we use.

`browser_host` is the worker's JavaScript.
"""
