"""The panels and captions that several figures share."""
