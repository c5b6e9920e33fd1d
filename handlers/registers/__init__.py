"""The register mechanism: a table that is previewed, approved and then imported."""
