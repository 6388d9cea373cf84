"""Where the panels, the title and the caption go."""
