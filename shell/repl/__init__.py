"""The REPL. `loop` reads entries, `transcript` runs and remembers them, and the rest helps while typing."""
