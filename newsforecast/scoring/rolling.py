"""The one rolling-origin loop: forecast from each origin, with only what was known there."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import ParamSpec, TypeVar

from newsforecast.core.runner import Runner
from newsforecast.errors import NewsforecastError
from newsforecast.scoring.caching import CachingRunner

Origin = TypeVar("Origin")
Known = TypeVar("Known")
Key = TypeVar("Key")
Result = TypeVar("Result")
Arguments = ParamSpec("Arguments")


def roll(
    origins: Sequence[Origin],
    known_at: Callable[[Origin], Known],
    forecast: Callable[[Known], Mapping[Key, Result]],
    runner: Runner,
    label: str,
    cacheable: bool = False,
) -> dict[Key, dict[Origin, Result]]:
    """Results by key, such as a model's name, and then by origin.

    `known_at` cuts the data here, and `forecast` is handed nothing else, so it cannot see past its origin.
    `forecast` may run in another process and must be picklable. If it gives tables by name, they are
    `cacheable`, and a CachingRunner may have them already.
    """
    each = runner.map_cached if cacheable and isinstance(runner, CachingRunner) else runner.map
    results = each(forecast, [known_at(origin) for origin in origins], label)
    rolled: dict[Key, dict[Origin, Result]] = {}
    for origin, by_key in zip(origins, results, strict=True):
        for key, result in by_key.items():
            rolled.setdefault(key, {})[origin] = result
    return rolled


def attempt(
    work: Callable[Arguments, Result], *arguments: Arguments.args, **named: Arguments.kwargs
) -> Result | NewsforecastError:
    """The result, or the error in its place, so that one model's failure does not stop the others."""
    try:
        return work(*arguments, **named)
    except NewsforecastError as error:
        return error


def first_failure(attempts: Mapping[Origin, object], origins: Iterable[Origin]) -> NewsforecastError | None:
    for origin in origins:
        if isinstance(error := attempts[origin], NewsforecastError):
            return error.prefixed(f"At the origin {origin}: ", f"En el origen {origin}: ")
    return None
