"""Panic buttons: alarms, and the units that send them."""
