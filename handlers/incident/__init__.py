"""An incident from its confirmation to its final report."""
