"""Reads a whole report as people write it, in four languages. What is not clear, it asks about.

`lexicon.toml` gives each word a part to play, and `words` finds them. `amounts` joins a number with
what qualifies it, `clauses` cuts the text up, and `claims` pairs each amount with its label.
`figures` and `injured` weigh those against each other. `circumstances` finds what, where and when.
"""
