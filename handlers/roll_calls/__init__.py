"""The roll call mechanism: a message to many, each reply tracked, the silent chased."""
