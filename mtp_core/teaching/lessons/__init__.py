"""The guided path, and the live picture of each lesson."""
