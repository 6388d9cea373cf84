"""Results as labelled tables: each is described once, for text, HTML and DataFrames."""
