"""The virtual bench: its physics, its controls and its notebook. No Django."""
