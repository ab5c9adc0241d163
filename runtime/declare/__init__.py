"""Parameters, the declarations that list them, and the registry that holds those."""
