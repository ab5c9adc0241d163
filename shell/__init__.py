"""The command line, REPL, language server and notebook: the only user of rich, prompt_toolkit and pygls."""
