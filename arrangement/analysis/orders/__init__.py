"""Orders that come from elsewhere: the optimal ones of pairwise data, and any against the map."""
