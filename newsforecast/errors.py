"""The errors a user can put right. The command line prints them without a traceback."""

from typing import Self


class NewsforecastError(Exception):
    """Base of all our errors.

    Parameters
    ----------
    message : str
        The cause and the remedy.
    es : str, optional
        The same in Spanish. An error that can be quoted in the report must have it.
    """

    def __init__(self, message: str = "", es: str | None = None) -> None:
        super().__init__(message)
        self.es = es or "el detalle está en los avisos que muestra el comando."

    def prefixed(self, en: str, es: str) -> Self:
        """The same error with its context in front."""
        return type(self)(f"{en}{self}", f"{es}{self.es}")


class InputError(NewsforecastError):
    """A file, argument or setting cannot be used as given."""


class NotEnoughDataError(NewsforecastError):
    """The data is missing, too short or has a gap."""


class ModelError(NewsforecastError):
    """A named model could not be fitted."""


class ServiceError(NewsforecastError):
    """A remote service or cluster failed or refused."""


class StoreError(NewsforecastError):
    """The workspace cannot be read or written."""
