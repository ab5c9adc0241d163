"""The parts of the reader of columns in text: lines, cells, the shape of the rows, their headings, and their values."""
