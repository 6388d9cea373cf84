"""One module for each public figure."""
