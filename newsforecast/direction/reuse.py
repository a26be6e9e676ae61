"""What one walk leaves for the next, each result under a digest of all the data that it rests on."""

import hashlib
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Memo:
    """Good only for a walk with the same code, settings and seed.

    reports: by search, the fields of its report.
    scores: by month, the SVM's score.
    latest: the digest of the last search, whose selection the saved classifier holds.
    tones: by month, the headlines' mean tone.
    """

    reports: dict[str, dict[str, Any]] = field(default_factory=dict)
    scores: dict[str, float] = field(default_factory=dict)
    latest: str = ""
    tones: dict[str, float] = field(default_factory=dict)


def digest(text: str, *arrays: NDArray[Any]) -> str:
    parts = [text.encode(), *(np.ascontiguousarray(array).tobytes() for array in arrays)]
    return hashlib.blake2b(b"|".join(parts), digest_size=16).hexdigest()
