"""The commands that work on the data, which `main.py` adds to the command line."""
