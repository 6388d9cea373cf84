"""Which cells are the header, the items and the criteria."""
