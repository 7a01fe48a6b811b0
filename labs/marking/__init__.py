"""Typed rows, a reference and a rubric go in; a report comes out. No I/O."""
