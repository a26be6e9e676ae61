"""Files written whole or not at all."""

import os
import uuid
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from newsforecast.errors import StoreError


def write_files(folder: Path, contents: Mapping[str, bytes]) -> None:
    """Put every file on the disk under a draft name first, and only then rename them, in order.

    Drafts that a killed command left are removed, so call this while holding the workspace's transaction.
    """
    drafts = {name: folder / f".{name}.{uuid.uuid4().hex}.draft" for name in contents}
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, draft in drafts.items():
            _check_replaceable(folder / name)
            for abandoned in folder.glob(f".{name}.*.draft"):
                abandoned.unlink(missing_ok=True)
            _write_to_disk(draft, contents[name])
        for name, draft in drafts.items():
            draft.replace(folder / name)
    except OSError as error:
        raise StoreError(
            f"Cannot write in {folder}: {error.strerror}. Check that it is a folder with free space that "
            "you may write in, close any of its files that is open, and try again."
        ) from error
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


def _check_replaceable(path: Path) -> None:
    # Excel locks an open workbook on Windows: find that out before any of its companions is replaced.
    if path.exists():
        path.open("r+b").close()


def _write_to_disk(path: Path, content: bytes) -> None:
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
