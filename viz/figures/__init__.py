"""The public figures, in one module for each topic."""
