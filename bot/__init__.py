"""The edges that people talk through, the inbox and paced delivery."""

from domain.moved_modules import keep_old_paths

keep_old_paths(__name__)
