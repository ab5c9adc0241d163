"""Help while typing, for the REPL, the language server and the notebook: the cursor, completion and signatures."""
