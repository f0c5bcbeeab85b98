"""A graph as cards and edges.

`structure` finds its shape at one level of `detail`, with `links`, `insets`, `mentions`, `start`, `tree` and `folding`.
`model` words it, and `layout` places it, in `ranks` or in `lanes` with `tracks`. `fitting` chooses the level.
`draw` then makes a `drawing`, with `svg` and `dot`.
"""
