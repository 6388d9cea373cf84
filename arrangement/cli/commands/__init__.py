"""One module for each subcommand, with `register(parser)` and `run(args)`."""
