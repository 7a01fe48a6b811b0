"""Files to cells to typed rows, and rows to templates.

`files` opens a file as grids. `reader` finds the tables in them and says what each column means,
as `cells`. A form and JSON start there. `parsing` turns cells into typed rows.
"""
