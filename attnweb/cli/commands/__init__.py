"""One module per subcommand: a docstring for its help, `add_arguments(parser)` and `run(args)`.

Every module is imported to build the parser, so each imports what is heavy inside `run`.
"""
