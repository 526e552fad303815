"""People's tables: bytes → grids of cells → a marking → a problem. ``tables.read_tables`` leads through it.

- ``cells`` gives a ``Grid`` for each file or sheet, and ``panels`` cuts it into tables.
- Each of the ``layouts`` proposes markings, with the help of ``totals``. ``proposal.Evidence`` is the order
  of evidence, by which ``choice`` picks one, unless there are ``objections``.
- What is refused or left over gets a second look: with its shorthand spelled out, or without ``gaps``.
- ``marks`` are what a user says instead, and ``marked`` makes a marking of them.
- ``refusals`` says what a marking lacks, ``leftovers`` what it leaves unread, ``remarks`` what is in doubt.
- ``building`` turns a marking into a problem, and guesses nothing.
"""
