"""What figures are drawn with: the sheet, the view of the weights, colours, paint and labels."""
