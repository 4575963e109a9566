"""Errors whose message is written for the user. Pages and commands show it as it is."""


class PinkcastError(Exception):
    """Something the user can understand and act on."""


class InputError(PinkcastError):
    """A file, argument or setting is wrong."""


class Unavailable(PinkcastError):
    """The input is sound, but too little is known to compute what was asked."""
