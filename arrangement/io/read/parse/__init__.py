"""Cells to exact numbers and their uncertainty, under a notation that is already decided."""
