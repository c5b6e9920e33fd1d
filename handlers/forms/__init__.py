"""The form mechanism: typed questions, asked one at a time and saved after each answer."""
