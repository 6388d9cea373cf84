"""What the cells of a criterion mean."""
