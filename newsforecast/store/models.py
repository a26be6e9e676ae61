"""Saved models: a JSON header and plain arrays in one .npz file, never a pickle."""

import io
import json
import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from newsforecast.errors import StoreError
from newsforecast.store.files import write_files

MODEL_FORMAT = 2
_ENVELOPE = "__envelope__"


@dataclass(frozen=True)
class SavedModel:
    """`trained_on` identifies the data, settings, seed and code, so that a stale model is not reused."""

    trained_on: str
    header: Mapping[str, Any]
    arrays: Mapping[str, NDArray[Any]]


def save_model(path: Path, model: SavedModel) -> None:
    envelope = json.dumps({"format": MODEL_FORMAT, "trained_on": model.trained_on, "header": model.header})
    arrays = {**model.arrays, _ENVELOPE: np.frombuffer(envelope.encode(), dtype=np.uint8)}
    content = io.BytesIO()
    np.savez_compressed(content, allow_pickle=False, **arrays)
    write_files(path.parent, {path.name: content.getvalue()})


def load_model(path: Path) -> SavedModel | None:
    if not path.exists():
        return None
    try:
        with path.open("rb") as file:
            arrays = dict(np.lib.npyio.NpzFile(file, allow_pickle=False))
        envelope = json.loads(arrays.pop(_ENVELOPE).tobytes())
        if envelope["format"] > MODEL_FORMAT:
            raise StoreError(
                f"{path} has format {envelope['format']}, newer than this release's {MODEL_FORMAT}. "
                "Upgrade newsforecast, or run `newsforecast train` to replace it."
            )
        return SavedModel(envelope["trained_on"], envelope["header"], arrays)
    except (OSError, EOFError, ValueError, KeyError, TypeError, RuntimeError, zipfile.BadZipFile, zlib.error):
        raise StoreError(f"{path} is damaged. Delete it, and the model will be trained again.") from None
