"""Prepare the queries in the shapes for Oxigraph, which never gets an author's own text.

`syntax` reads a query, `review` finds what is wrong or unsupported in it, and `joins` orders its patterns. `rewriting`
writes it for one focus node, with `terms` that the store leaves unchanged, and `engine` runs the result.
"""
