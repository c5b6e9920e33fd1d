"""The plan: its schema, its parsing, and the shipped defaults and profiles."""

from domain.moved_modules import keep_old_paths

keep_old_paths(__name__)
