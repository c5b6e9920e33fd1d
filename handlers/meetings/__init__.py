"""Forums and meetings, and their briefings."""
