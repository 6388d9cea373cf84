"""Whole panels, of which figures are put together."""
