"""Workbooks with their formulas, and what those come to as linear forms in some cells.

`xlsx`, `xls` and `ods` each give a `book`, whose formulas are tokens (`parsing`). A `calculation` runs them:
`references` finds the cells, and `functions` works on their `values`.
"""
