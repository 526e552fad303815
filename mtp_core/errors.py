"""What bad input raises, and what doubtful input warns."""


class InputError(ValueError):
    """Input that cannot be used. The message names the place and the cause, in words fit for a user."""


class InputWarning(UserWarning):
    """Input that was used, but may not be what its author meant."""
