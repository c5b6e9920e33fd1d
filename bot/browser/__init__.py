"""The browser as a platform."""

from domain.moved_modules import keep_old_paths

keep_old_paths(__name__)
