"""The headquarters' own calculations."""
