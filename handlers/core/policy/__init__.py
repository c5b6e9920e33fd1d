"""Who may do what to which thing, and who may see it where.

docs/authority.md is the same as a table, and a test holds the two together.
"""
