"""A convex set of weights cut into convex cells: one `interface`, and a module a dimension."""
