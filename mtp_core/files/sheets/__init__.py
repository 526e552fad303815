"""People's tables, in text files and workbooks."""
