"""AeroDyn's input files, read as a rotor and written from one."""
