"""How the package tells its user that something is wrong."""


class InputError(ValueError):
    """Input that cannot be used. The message gives the key or file, the cause and the remedy."""


class InputWarning(UserWarning):
    """Input that was used, but only by making an assumption that the user should see."""


class SolverError(RuntimeError):
    """A search or a linear programme failed on valid input. No result is returned."""
