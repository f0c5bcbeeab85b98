"""Editing an example in the page, with the same checks, under Pyodide.

`packages` fetches the browser's files from npm, `bundle` packs our Python for it, and `session` runs there.
`stand_ins/` has what takes the place of the compiled libraries, and `static/` the page's side.
"""

# In characters. It keeps a check, and the text box, within a few seconds on a phone.
LIMIT = 200_000
# The size of the largest file that a reader can check. Past LIMIT it gets findings, and no text box or views.
MEGABYTES = 10
