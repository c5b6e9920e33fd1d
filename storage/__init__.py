"""All SQL: transactions, one repository per subject, and numbered migrations."""
