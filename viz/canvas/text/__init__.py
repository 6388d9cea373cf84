"""What figures say, and how it is lettered."""
