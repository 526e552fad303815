"""What bad input raises, and what doubtful input warns."""


class InputError(ValueError):
    """Input that cannot be used. The message names the place and the cause, in words fit for a user.

    It is a ValueError. Every public function raises it for a wrong argument or an unreadable file. Totals
    that cannot be met are no such error: `solve` gives the reason in its result.

    Examples
    --------
    >>> from mtp_core import Margin
    >>> try:
    ...     Margin([2], [40, -35])
    ... except InputError as error:
    ...     print(error)
    The total at position (2) is -35; totals cannot be negative.
    """


class InputWarning(UserWarning):
    """Input that was used, but may not be what its author meant. The message says what was assumed.

    `load` gives it for what it guessed or skipped in a file, and `Problem` for labels that it could not
    match. ``warnings.simplefilter("error", InputWarning)`` makes each an exception.

    Examples
    --------
    >>> import warnings
    >>> from mtp_core import Problem
    >>> document = {"cost": [3], "constraints": [{"sum_over": [1], "values": 10}], "colour": "red"}
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     problem = Problem.from_dict(document)
    >>> caught[0].category.__name__
    'InputWarning'
    """
