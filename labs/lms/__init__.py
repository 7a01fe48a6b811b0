"""Moodle and Canvas: filling in their gradebook files, and LTI."""
