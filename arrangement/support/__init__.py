"""Tools that every layer may use. They know nothing of geometry or of rankings."""
