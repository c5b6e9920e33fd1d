"""A hospital's major incident, from standby to stand-down."""
