"""Count the cells of an arrangement without keeping any, in tasks that can run anywhere."""
