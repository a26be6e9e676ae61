"""Nested frozen dataclasses as a JSON header and plain arrays, and back. Nothing saved is ever run."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from typing import Any, TypeVar, get_type_hints

import numpy as np
from numpy.typing import NDArray

Saved = TypeVar("Saved")


def take_apart(value: Any, name: str, arrays: dict[str, NDArray[Any]]) -> dict[str, Any]:
    """The dataclass's header. Its arrays are added to `arrays`, under names that begin with `name`."""
    header = {}
    for field in fields(value):
        part, key = getattr(value, field.name), f"{name}.{field.name}"
        if isinstance(part, np.ndarray):
            arrays[key] = part
        else:
            header[field.name] = take_apart(part, key, arrays) if is_dataclass(part) else part
    return header


def put_together(
    kind: type[Saved], name: str, header: Mapping[str, Any], arrays: Mapping[str, NDArray[Any]]
) -> Saved:
    parts: dict[str, Any] = {}
    for field, hint in get_type_hints(kind).items():
        key = f"{name}.{field}"
        if isinstance(hint, type) and is_dataclass(hint):
            parts[field] = put_together(hint, key, header[field], arrays)
        else:
            parts[field] = arrays[key] if key in arrays else header[field]
    return kind(**parts)
