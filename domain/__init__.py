"""Rules and types, with no input or output."""

from domain.moved_modules import keep_old_paths

keep_old_paths(__name__)
