"""What the commands that store a file share: the transaction, the dry run and the account given."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import asdict
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

import click

from newsforecast.core.catalogue import SeriesInfo
from newsforecast.core.months import name_periods
from newsforecast.core.notes import Note
from newsforecast.errors import InputError

from . import flags
from .output import print_json, say, warn

if TYPE_CHECKING:
    import pandas as pd

    from newsforecast.readers import Account
    from newsforecast.store.figures import Changes, Revision
    from newsforecast.store.workspace import Workspace

dry_run = click.option("--dry-run", is_flag=True, help="Show how the file is understood, and store nothing.")


@contextmanager
def destination(dry_run: bool) -> Iterator["Workspace"]:
    """The workspace. A dry run needs none, and outside one it gets an empty one to try the file on."""
    from newsforecast.store.folder import DATABASE_FILE
    from newsforecast.store.workspace import Workspace

    with ExitStack() as stack:
        if dry_run and not (flags.workspace_folder() / DATABASE_FILE).exists():
            yield Workspace.create(Path(stack.enter_context(TemporaryDirectory())))
        else:
            yield flags.open_workspace()


class _Undone(Exception):
    """Raised through a transaction to roll it back."""


@contextmanager
def writing(workspace: "Workspace", dry_run: bool) -> Iterator[None]:
    """One transaction. A dry run does the same work and undoes it, so its counts are the true ones."""
    with suppress(_Undone), workspace.transaction():
        yield
        if dry_run:
            raise _Undone


@contextmanager
def recalling(account: "Account") -> Iterator[None]:
    """A refusal repeats what the reading assumed, since a wrong assumption may be its cause."""
    try:
        yield
    except InputError as error:
        assumed = (f"But check this first, in {note}" for note in account.assumptions)
        raise InputError(" ".join([str(error), *assumed])) from None


def keep_simulated_apart(workspace: "Workspace", account: "Account", was_empty: bool) -> list[Note | str]:
    """Simulated data marks an empty workspace, and may not enter one that holds real data."""
    from newsforecast.store.folder import SIMULATED_KEY

    if account.simulated == workspace.simulated:
        return []
    if workspace.simulated:
        return [
            "This workspace holds simulated data, so all its results stay marked as simulated. "
            "Keep real data in a workspace of its own: `newsforecast init DIR`."
        ]
    if not was_empty:
        raise InputError(
            f"{account.name}: it is marked as simulated, and this workspace holds real data. "
            "Give it a workspace of its own: `newsforecast init DIR`."
        )
    workspace.remember(SIMULATED_KEY, {"imported": True})
    return [f"{account.name} is simulated, so this workspace is now marked as simulated."]


def retire_emptied(
    workspace: "Workspace", name: str, stored: "pd.Series | None", account: "Account"
) -> tuple["pd.Series | None", tuple["Revision", ...]]:
    """An empty cell retires a stored value that is in doubt, and leaves a sound one. Returns what remains."""
    from newsforecast.core.doubts import doubted_periods

    if stored is None or not account.empty:
        return stored, ()
    emptied = stored.index[stored.index.astype(str).isin(account.empty)]
    doubted = emptied.intersection(doubted_periods(name, stored, workspace.catalogue()[name]))
    if len(doubted) == len(stored):
        doubted = doubted[:0]
    if kept := name_periods(emptied.difference(doubted)):
        account.warn(
            f"it has no figure for {kept}, so the stored one stays. `newsforecast remove series {name}` with "
            "--from and --to retires stored months.",
            f"no trae cifra para {kept}, así que se mantiene la guardada. "
            f"`newsforecast remove series {name}` con --from y --to retira meses guardados.",
        )
    if doubted.empty:
        return stored, ()
    return stored.drop(doubted), workspace.put_series(name, stored.drop(doubted), replace=True).revisions


def keep_assumptions(
    workspace: "Workspace", name: str, periods: Iterable["pd.Period"], account: "Account"
) -> None:
    """Store what was assumed in reading these periods, in place of what was assumed about them before."""
    by_name, read = workspace.recall("assumptions") or {}, set(map(str, periods))
    earlier = [{**one, "periods": sorted(set(one["periods"]) - read)} for one in by_name.get(name, ())]
    new = [{**asdict(note), "periods": sorted(read)} for note in dict.fromkeys(account.assumptions)]
    if earlier or new:
        workspace.remember("assumptions", by_name | {name: [one for one in earlier + new if one["periods"]]})


def deliver_changes(
    changes: "Changes",
    account: "Account",
    values: "pd.Series",
    notes: Sequence[Note | str],
    dry_run: bool,
    as_json: bool,
    info: SeriesInfo | None = None,
) -> None:
    first, last = values.index[0], values.index[-1]
    account.understood |= {
        "first": f"{first}: {values.iloc[0]:.10g}",
        "last": f"{last}: {values.iloc[-1]:.10g}",
    }
    result = {
        "name": changes.name,
        "read": account.rows,
        **{key: getattr(changes, key) for key in ("added", "revised", "unchanged")},
        "rejected": account.rejected,
        "first": first,
        "last": last,
        **(asdict(info) if info else {}),
        "files": [account.summary],
    }
    outcome = f"{changes}, {account.rejected} rejected ({first} to {last})"
    outcome += f"\nTaken as {info}. --kind, --unit, --follows and --lag change that." if info else ""
    deliver(result, outcome, [*notes, *changes.notes], dry_run, as_json)


def deliver(
    result: Mapping[str, Any], outcome: str, notes: Sequence[Note | str], dry_run: bool, as_json: bool
) -> None:
    warn(notes)
    if as_json:
        print_json({**result, "dry_run": dry_run, "notes": list(dict.fromkeys(map(str, notes)))})
    elif dry_run:
        for file in result["files"]:
            say("\n".join([file["file"], *(f"  {key}: {text}" for key, text in file["understood"].items())]))
        say(f"{outcome}\nThis was a dry run: nothing was stored.")
    else:
        say(outcome)
