"""What is said outside any procedure: help, plain messages and stray files."""
