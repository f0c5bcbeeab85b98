"""What lies between a query in the shapes and Oxigraph, which never gets an author's own text.

`reader` gives its `syntax`, `review` finds what is wrong with it, and `unsupported` what Oxigraph lacks. `joins` orders
its patterns, `rewriting` writes it for one focus node with `terms` that the store leaves alone, and `engine` runs that.
"""
