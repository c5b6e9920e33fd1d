"""Institutions' reports, and the approval of our own."""
