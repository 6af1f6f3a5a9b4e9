"""Stands between a server and the gateway, so that a test can hold or spoil chosen requests."""

import contextlib
import http.client
import http.server
import ssl
import threading

from harness import PATIENCE_SECONDS


class Request(http.server.BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def forward(self):
        """The gateway's status and body."""
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.server.port)) as to:
            to.request(self.command, self.path, self.body or None, dict(self.headers))
            response = to.getresponse()
            return response.status, response.read()

    def puts(self, text):
        return self.command == "PUT" and text in self.path

    def answer(self):
        self.body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.seen.append((self.command, self.path))
        status, body = self.server.rule(self)
        self.send_response(status)
        if status // 100 == 3:
            self.send_header("Location", f"{self.server.endpoint}/elsewhere")
        self.send_header("Content-Length", len(body))
        self.end_headers()
        self.wfile.write(body)

    do_GET = do_PUT = do_DELETE = answer

    def handle(self):
        with contextlib.suppress(ConnectionError, ssl.SSLError):  # Tests kill servers.
            super().handle()

    def log_message(self, *_):
        pass


class Relay(http.server.ThreadingHTTPServer):
    """`rule` gives the status and body for each Request, and `seen` lists methods and paths."""

    def __init__(self, port, certificate=None):
        super().__init__(("127.0.0.1", 0), Request)
        self.port = port
        self.endpoint = f"{'https' if certificate else 'http'}://127.0.0.1:{self.server_port}"
        if certificate:
            tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            tls.load_cert_chain(certificate, certificate.with_suffix(".key"))
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.rule = Request.forward
        self.seen = []
        self.holding, self.release = threading.Event(), threading.Event()
        threading.Thread(target=self.serve_forever, args=[0.02], daemon=True).start()

    def __exit__(self, *_):
        self.release.set()
        self.shutdown()
        self.server_close()

    def hold(self, text):
        """The first PUT with `text` in its path sets `holding`, and waits for `release`."""
        def rule(request):
            if request.puts(text) and not self.holding.is_set():
                self.holding.set()
                self.release.wait(PATIENCE_SECONDS)
            return request.forward()
        self.rule = rule
