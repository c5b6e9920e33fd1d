"""The edges that people talk through, the inbox and paced delivery."""
