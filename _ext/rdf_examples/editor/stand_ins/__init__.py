"""In a browser, each of these is imported in place of a compiled library. It has only what that library's seam uses.

`browser_host` is the worker's JavaScript.
"""
