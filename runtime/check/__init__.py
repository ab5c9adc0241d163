"""`windlang check`: faults that can be found without computing or writing."""
