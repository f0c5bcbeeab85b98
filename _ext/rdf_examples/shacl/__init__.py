"""Check an example against SHACL shapes.

`shapes_files` reads and reviews the files. `evaluator` judges the data with `constraints` and `queries`, and
`faults` puts each result at its statement. `rules` and `wording` say what the shapes ask. `rulebook` ties it together.
"""
