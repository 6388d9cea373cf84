"""Drawing tools: text, layout, colours, views of the weights, painting and labels."""
