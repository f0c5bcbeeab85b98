"""Draw a graph as cards and edges.

`structure` chooses the cards and links at one level of detail, with `links`, `insets`, `mentions`, `starts`, `tree` and
`folding`. `builder` adds their text. `layout` chooses the level and places the cards, in `ranks` or in `lanes` with
`tracks`. `draw` then makes a `drawing`, with `svg` and `dot`.
"""
