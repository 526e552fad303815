"""From what a user says to a marking: by ranges, by the roles of columns, or as an assignment."""
