"""An incident: its news, its figures and its level."""
