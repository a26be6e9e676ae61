"""A digest of the installed method, so that a stored result is not reused once that has changed."""

import hashlib
from collections.abc import Iterator
from functools import cache
from importlib.metadata import version
from importlib.resources import files
from importlib.resources.abc import Traversable

from newsforecast.version import __version__

# The libraries whose version can change a number.
LIBRARIES = (
    "deap",
    "gensim",
    "holidays",
    "nltk",
    "numpy",
    "pandas",
    "scikit-learn",
    "scipy",
    "spacy",
    "statsmodels",
    "torch",
)


@cache
def library_versions() -> dict[str, str]:
    return {name: version(name) for name in LIBRARIES}


@cache
def code_fingerprint(packages: tuple[str, ...]) -> str:
    """SHA-256 of the libraries' versions and of these subpackages' code and word lists.

    The release's number would not do: it stays the same when a clone is updated or a lexicon is edited.
    """
    digest = hashlib.sha256(repr((__version__, library_versions())).encode())
    for package in packages:
        for file in _sources(files(f"newsforecast.{package}")):
            digest.update(file.name.encode() + file.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


def _sources(folder: Traversable) -> Iterator[Traversable]:
    for entry in sorted(folder.iterdir(), key=lambda entry: entry.name):
        if entry.is_dir():
            yield from _sources(entry)
        elif entry.name.endswith((".py", ".txt", ".toml", ".tsv")):
            yield entry
