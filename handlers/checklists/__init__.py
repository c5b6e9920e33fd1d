"""The checklist mechanism: steps with an owner, ticked by whom and when."""
