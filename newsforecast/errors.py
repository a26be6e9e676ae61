"""The errors a user can put right. The command line prints them without a traceback."""


class NewsforecastError(Exception):
    """Base of all our errors. The message names the cause and the remedy."""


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
