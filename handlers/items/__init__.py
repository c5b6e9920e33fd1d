"""The item mechanism: a numbered thing that waits for a person, on a clock."""

from domain.moved_modules import keep_old_paths

keep_old_paths(__name__)
