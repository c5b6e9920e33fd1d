"""A hospital's major incident."""
