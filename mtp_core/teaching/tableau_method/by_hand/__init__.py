"""The method as a student does it: every move is checked, and any that a textbook allows is accepted."""
