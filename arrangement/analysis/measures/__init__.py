"""Numbers that describe the regions, the items and the pairs."""
