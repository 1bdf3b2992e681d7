"""Changing routes with no search: placing their pauses, repairing them, and finding room for one more stop."""
