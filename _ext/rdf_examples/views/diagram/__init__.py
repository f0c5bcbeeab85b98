"""A graph as cards and edges.

`links`, `tree` and `folding` find its structure, `model` words it, `layout` places it, and `svg` and `dot` draw it.
`draw` runs them all, and gives a `drawing`.
"""
