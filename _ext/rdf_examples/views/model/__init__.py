"""Draw a profile as one diagram: a card for each class, and an arrow for each property that leads to a class.

`arrows` reads the arrows from the profile, `scope` chooses the cards, `overview` thins the arrows out, `wording` adds
the text, and `draw` runs them all. `layout` places the cards: in `bars`, in ranks that `layout_score` compares, or as
one of the `trees`.
"""
