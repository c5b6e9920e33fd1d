"""The headquarters' day: shifts, reports, the picture, decisions, lessons and relocation."""
