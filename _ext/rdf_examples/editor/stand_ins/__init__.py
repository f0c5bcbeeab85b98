"""In a browser, each of these is imported in place of what cannot run there. It has only what we use of that.

`browser_host` is the worker's JavaScript.
"""
