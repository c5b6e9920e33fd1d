"""Rules and types, with no input or output."""
