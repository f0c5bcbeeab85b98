"""A graph as cards and edges.

`structure` finds its shape, with `links`, `insets`, `start`, `tree` and `folding`. `model` words it, `layout`
places it, and `svg` and `dot` draw it. `draw` runs them all, and gives a `drawing`.
"""
