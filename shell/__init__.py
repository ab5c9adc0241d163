"""The command line and the REPL: the only user of rich and prompt_toolkit."""
