"""What the `fetch` commands share: storing with a record of it, counting, and telling of progress."""

import math
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING

from newsforecast.core.notes import Note

from . import flags
from .output import HEADLINE_COUNTS, inform, print_json, say, warn

if TYPE_CHECKING:
    from newsforecast.store.folder import WorkspaceFolder
    from newsforecast.store.headlines import Added
    from newsforecast.store.workspace import Workspace

FEWEST_STEPS_FOR_A_PACE = 3
# A terminal has its progress bar, and needs a line only for the estimate.
STEPS_BETWEEN_LINES_ON_A_TERMINAL = 20


def open_for_real_data() -> "Workspace":
    workspace = flags.open_workspace()
    if workspace.simulated:
        warn(["This workspace stays marked as simulated. Give real data its own: `newsforecast init DIR`."])
    return workspace


@contextmanager
def remembering(workspace: "WorkspaceFolder", memory: Mapping[str, object]) -> Iterator[None]:
    """One transaction for what is stored inside and for the record that it was fetched."""
    with workspace.transaction():
        yield
        for key, value in memory.items():
            workspace.remember(key, value)


def counted(stored: "Added", rejected: int) -> Counter[str]:
    read = stored.added + stored.repeated + rejected
    return Counter(read=read, added=stored.added, repeated=stored.repeated, rejected=rejected)


def tell_progress(steps: int, latest: str, counts: Counter[str], seconds_left: float) -> None:
    if sys.stderr.isatty() and steps % STEPS_BETWEEN_LINES_ON_A_TERMINAL != FEWEST_STEPS_FOR_A_PACE:
        return
    has_pace = steps >= FEWEST_STEPS_FOR_A_PACE and seconds_left
    estimate = f" About {math.ceil(seconds_left / 60)} min left at this pace." if has_pace else ""
    inform(f"{latest}: {counts['added']} added.{estimate}")


def tell(
    origin: str, counts: Counter[str], notes: Iterable[Note | str], as_json: bool, **more: object
) -> None:
    """`more` holds further keys for the JSON."""
    warn(notes)
    if as_json:
        print_json({**{name: counts[name] for name in HEADLINE_COUNTS}, **more})
    else:
        say(f"{origin}: " + ", ".join(f"{counts[name]} {name}" for name in HEADLINE_COUNTS))
