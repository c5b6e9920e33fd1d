"""All SQL: transactions, one repository per subject, and numbered migrations."""

from domain.moved_modules import keep_old_paths

keep_old_paths(__name__)
