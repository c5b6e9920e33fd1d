"""Reads typed figures in four languages: all of the text correctly, or a refusal that says why.

`vocabulary.toml` lists the words, `tokens` finds them, `cardinals` does the arithmetic, and
`phrases` reads the ranges, bounds and units around it.
"""
