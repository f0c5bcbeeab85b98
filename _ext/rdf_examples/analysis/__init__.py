"""Analyse one example, as a pure function: `analyser` checks it against a site's `criteria`, and gives a `result`.

A build that finds its results in the cache never imports the analyser, and so none of the checks.
"""
