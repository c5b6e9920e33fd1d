"""Alerts from other agencies, and ours to them."""
