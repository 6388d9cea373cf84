"""A convex set of weights cut into convex cells, with one `interface` for every dimension."""
