"""The service's own life: starting, standing by, watching itself and backups."""

from domain.moved_modules import keep_old_paths

keep_old_paths(__name__)
