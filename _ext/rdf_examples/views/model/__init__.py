"""A profile as one diagram: a card for each class, and an arrow for each row of its table that leads to another.

`arrows` reads those off the profile, `scope` chooses the cards, `wording` makes a diagram of them, and `draw` runs
them all. `placing` lays it out: in `bars`; in ranks, which `tangles` judges; or as the tree of `spanning`,
maybe in `columns`.
"""
