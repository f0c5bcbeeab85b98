"""The pure step: an `analyser` judges one example by a site's `criteria`, and gives a `result`.

A build that finds its results in the cache never imports the analyser, and so none of the checks.
"""
