"""The stages of the headline classifier, which an ablation switches off one at a time."""

from dataclasses import dataclass

from newsforecast.direction.options import Preset

# The first search needs this many months with headlines and an outcome.
FEWEST_TEXT_MONTHS = 24


@dataclass(frozen=True)
class Design:
    """Which stages run. With none, the classifier is a plain cubic SVM on the month's vector.

    screen: weigh each term by its relevance, and look for keywords at every lag.
    opposite: learn from falls, too, what a rise does not look like.
    latest_move: learn, too, how the text reports the move just made, as far as moves come in runs.
    """

    screen: bool = True
    correlation_filter: bool = True
    evolution: bool = True
    swarm: bool = True
    opposite: bool = True
    latest_move: bool = True


DESIGNS: dict[Preset, Design] = {
    "default": Design(),
    "study": Design(screen=False, opposite=False, latest_move=False),
}
