"""From headlines to a call on the next survey."""

import sys
from typing import Any

import click

from . import flags
from .output import inform, print_result, say


@click.command()
@click.argument("text", nargs=-1, required=True)
def tokens(text: tuple[str, ...]) -> None:
    """Show the stems that the text pipeline keeps."""
    from newsforecast.text.tokens import stems

    say(" ".join(stems(" ".join(text))))


@click.command()
@flags.as_of
@flags.seed
@flags.jobs
@flags.as_json
def train(as_json: bool, **planning: Any) -> None:
    """Fit the classifier and save it."""
    import pandas as pd

    with flags.open_planner(**planning) as planner:
        model = planner.train()
    table = pd.json_normalize(model.summary).astype(object).melt(var_name="item")
    print_result(table, model.summary if as_json else None, model.notes, planner.known.simulated)


@click.command()
@flags.as_of
@flags.seed
@flags.jobs
@flags.as_json
def predict(as_json: bool, **planning: Any) -> None:
    """Call the next survey, and show the words behind the call."""
    import pandas as pd

    from newsforecast.report.brief import brief_call

    with flags.open_planner(**planning) as planner:
        call = planner.predict()
    table = pd.DataFrame(
        [
            (term.word, call.as_of - term.lag, term.effect, *(term.headlines or [""])[:1])
            for term in call.terms
        ],
        columns=["word", "month", "effect", "headline"],
    )
    if not as_json:
        inform("\n".join(brief_call(call, call.headlines_add_skill)))
    if not sys.stdout.isatty() or table.empty:  # a script reads the call itself from the table
        answer = {key: call.summary[key] for key in ("as_of", "survey_month", "direction", "probability_up")}
        table = pd.DataFrame([answer]).merge(table if len(table) else table.reindex([0]), how="cross")
    print_result(table, call.summary if as_json else None, call.notes, planner.known.simulated)


@click.command()
@click.option("--from", "start", required=True, metavar="YYYY-MM", help="The first as-of month.")
@click.option("--to", "end", metavar="YYYY-MM", help="The last. [default: the last with a known outcome]")
@click.option("--weightings", is_flag=True, help="Also score binary, TF and TF-IDF vectors side by side.")
@click.option("--study", is_flag=True, help="Also score the study's protocol, beside its own inner score.")
@flags.seed
@flags.jobs
@flags.scheduler
@flags.as_json
def evaluate(
    start: str, end: str | None, weightings: bool, study: bool, as_json: bool, **planning: Any
) -> None:
    """Test the classifier on past months, refitted on what was known then."""
    with flags.open_planner(**planning) as planner:
        result = planner.evaluate(start, end, weightings=weightings, study=study)
    table = result.table.reset_index()
    print_result(table, result.summary if as_json else None, result.notes, planner.known.simulated)
    if not as_json:
        inform(result.verdict.en)
