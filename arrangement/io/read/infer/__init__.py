"""The rules that work out a layout: header, shape, rows, columns, notation and directions."""
