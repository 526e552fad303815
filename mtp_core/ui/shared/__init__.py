"""The frame, the visitor's state and the small parts that all pages share."""
