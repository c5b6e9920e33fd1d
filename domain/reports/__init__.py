"""Reports: those that we write, and those that institutions send."""

from domain.moved_modules import keep_old_paths

keep_old_paths(__name__)
