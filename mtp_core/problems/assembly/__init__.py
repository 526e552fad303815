"""From what a user gives (arrays, labelled tables, a document) to the parts of a problem."""
