"""Teaching: examples, lessons, the tableau method, exercises and handouts."""
