"""Each item's chances when its values, or the weights, are uncertain."""
