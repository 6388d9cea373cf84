"""Files to profiles: `formats` finds the cells, `layout` the table, and `values` the numbers."""
