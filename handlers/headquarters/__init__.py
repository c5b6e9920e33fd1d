"""The headquarters' day: the picture, bulletins, decisions, lessons and relocation."""
