"""What lasts from one statement to the next: state, events, and the files read and written."""
