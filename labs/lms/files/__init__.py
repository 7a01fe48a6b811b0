"""Filling in the file of grades that Moodle or Canvas gave."""
