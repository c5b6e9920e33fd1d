"""Sending, bundles, what came of a delivery, and paging by other routes."""
