"""What stands around an installation, on loopback: a TLS proxy, a receiver and a relay."""

import gzip
import http.client
import shutil
import socket
import ssl
import subprocess
import threading
import time
from contextlib import closing, contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from socketserver import BaseRequestHandler, ThreadingTCPServer

import pytest


def certificate(folder):
    """Self-signed, for 127.0.0.1. Returns its file, which also holds the key."""
    if not shutil.which("openssl"):
        pytest.skip("needs openssl to make a certificate")
    key, public, both = (folder / name for name in ("key.pem", "public.pem", "both.pem"))
    command = ["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=test"]
    command += ["-addext", "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", public]
    subprocess.run(command, check=True, capture_output=True)
    both.write_text(key.read_text() + public.read_text())
    return both


@contextmanager
def running(handler, *, kind=ThreadingHTTPServer, pem=None):
    with kind(("127.0.0.1", 0), handler) as server:
        server.daemon_threads, server.port = True, server.server_address[1]
        server.url = f"http{'s' * bool(pem)}://127.0.0.1:{server.port}/"
        if pem:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(pem)
            server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


class Quiet(BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def body(self):
        return self.rfile.read(int(self.headers.get("Content-Length", 0)))


def tls_proxy(port, pem):
    """It names the upstream as the Host, as nginx does, and compresses and weakens the ETag."""

    class Proxy(Quiet):
        def forward(self):
            headers = {name: value for name, value in self.headers.items() if name != "Host"}
            chain = [*self.headers.get_all("X-Forwarded-For", []), self.client_address[0]]
            headers |= {"X-Forwarded-For": ", ".join(chain), "X-Forwarded-Proto": "https"}
            with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=60)) as link:
                link.request(self.command, self.path, self.body(), headers)
                answer = link.getresponse()
                content = gzip.compress(answer.read())
            self.send_response_only(answer.status)
            for name, value in answer.getheaders():
                if name not in ("Content-Length", "Transfer-Encoding", "Connection"):
                    is_tag = name.lower() == "etag"
                    self.send_header(name, f'W/{value[:-1]}-gzip"' if is_tag else value)
            self.send_header("Content-Encoding", "gzip")
            self.send_header("Content-Length", len(content))
            self.end_headers()
            self.wfile.write(content)

        do_GET = do_POST = do_PATCH = forward

    return running(Proxy, pem=pem)


@contextmanager
def receiver(pem=None):
    """It gives its `answers`, each a status and headers, and then 204s."""

    class Receiver(Quiet):
        def do_POST(self):
            status, headers = server.answers.pop(0) if server.answers else (204, {})
            server.received.append((self.body(), dict(self.headers), time.monotonic()))
            self.send_response(status)
            for header in headers.items():
                self.send_header(*header)
            self.end_headers()

    with running(Receiver, pem=pem) as server:
        server.answers, server.received = [], []
        yield server


@contextmanager
def black_hole():
    """A port where connections are accepted and never answered."""
    with socket.create_server(("127.0.0.1", 0), backlog=128) as listener:
        yield listener.getsockname()[1]


@contextmanager
def relay(host, port):
    """Passes bytes on, but swallows them while it is `frozen`."""

    def pump(source, target):
        with suppress(OSError):
            while data := source.recv(2**16):
                if not server.frozen:
                    target.sendall(data)
            target.shutdown(socket.SHUT_RDWR)

    class Relay(BaseRequestHandler):
        def handle(self):
            with socket.create_connection((host, port)) as far:
                threading.Thread(target=pump, args=[far, self.request], daemon=True).start()
                pump(self.request, far)

    with running(Relay, kind=ThreadingTCPServer) as server:
        server.frozen = False
        yield server
