"""The shapes as a profile: a section for each class, and in it a row for each property.

It is the one source of the property tables and of the diagram of the model. `sections` has its parts, `reading` finds
them in the shapes, `labels` finds their labels and descriptions, and `cells` puts a row into words.
"""
