"""Problems and plans in and out: JSON, tables, workbooks, models for other solvers, links."""
