"""The machine edge: hazard feeds in, and the Common Alerting Protocol in and out."""
