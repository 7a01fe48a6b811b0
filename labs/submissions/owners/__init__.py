"""Whose a collected file is. No file goes to a student on a guess."""
