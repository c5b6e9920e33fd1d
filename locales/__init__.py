"""The catalogs, and the reading and writing of numbers, dates and typed words."""
