"""The plan as something that changes: its settings, the preview, the change and its undoing."""
