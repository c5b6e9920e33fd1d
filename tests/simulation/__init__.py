"""Seeded random days through the real handlers. `make simulate` plays them."""
