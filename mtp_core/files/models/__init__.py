"""Linear programs as other tools keep them, read as transportation problems, and ours written for them.

The ways in are `stored` (Solver workbooks) and `text` (LP, MPS, DIMACS); the way out is `writing`.

1. The file becomes a flat `program`: by `solver` from `settings` and `excel`, or by `lp`, `mps` or `dimacs`.
2. Each row becomes a plain sum: `auxiliaries` takes out what is no amount, and `sums` refuses other rows.
3. Places are proposed for the unknowns: from `blocks` of cells, our own `legend` or the `names`, and last
   from the rows alone (`places`).
4. The `recogniser` takes the first proposal under which every row belongs to a margin.
5. `margins` builds the problem. A workbook's labels come from `captions`, its coloured cells from `areas`.

Only step 3 and the labels are guesses. Step 4 checks the places, so a poor guess cannot change the optimum.
"""
