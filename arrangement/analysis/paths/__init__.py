"""Ways from one ranking to another."""
