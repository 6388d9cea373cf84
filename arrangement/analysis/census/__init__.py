"""The claims and the counts, over all profiles of some size."""
