"""Shifts: the rotation, cover, swaps and the handover."""
