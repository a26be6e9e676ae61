"""Finding the node that a user names, without guessing."""

from collections.abc import Iterable
from difflib import get_close_matches

from newsforecast.core.network import Network, plain_name
from newsforecast.errors import InputError
from newsforecast.store.network.changes import named


def find_node(network: Network, name: str, level: str | None, remedy: str) -> str:
    """The level of the node. Nodes of one name that hold the same leaves are one, at the lowest level."""
    if level:
        check_level(network.levels, level)
    levels = [each for each in network.levels_of(name) if not level or each == level]
    if not levels:
        names = network.hierarchy[[level] if level else network.levels].to_numpy().ravel()
        raise InputError(f"The network has no {level or 'node'} '{name}'. {suggestion(name, names)}")
    if len({tuple(network.hierarchy[each] == name) for each in levels}) > 1:
        raise InputError(f"'{name}' is a node of the levels {named(levels)}. Say which with {remedy}.")
    return levels[-1]


def check_level(levels: list[str], level: str) -> None:
    if level not in levels:
        raise InputError(f"The network has no level '{level}'. Choose from: {named(levels)}.")


def suggestion(name: str, known: Iterable[str]) -> str:
    by_spelling = {plain_name(each): each for each in dict.fromkeys(known)}
    if close := get_close_matches(plain_name(name), by_spelling, n=3):
        return f"Did you mean {named(by_spelling[each] for each in close)}?"
    return f"Choose from: {named(by_spelling.values()) or 'none'}."
