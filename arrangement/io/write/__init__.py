"""Results to files: `writer` picks the format, and each format has a module."""
