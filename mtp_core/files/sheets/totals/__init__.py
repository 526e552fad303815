"""Finding the totals that go with some costs."""
