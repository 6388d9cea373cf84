"""The options that subcommands share, and the values that people type for them."""
