"""A web server on loopback, and the ways in which a reply can go wrong.

A behaviour is a function of the request, which it answers.
"""

import gzip
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, unquote, urlsplit


class Server(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Request)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.routes = {}
        self.requests = []
        self.closing = threading.Event()
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def serve(self, path, behaviour):
        self.routes[path] = behaviour
        return self.url + path

    def close(self):
        self.closing.set()
        self.shutdown()
        self.server_close()


class Request(BaseHTTPRequestHandler):
    def do_GET(self):
        parts = urlsplit(self.path)
        self.query = dict(parse_qsl(parts.query))
        self.server.requests.append(self)
        with suppress(ConnectionError):
            self.server.routes.get(parts.path, status(404))(self)

    def begin(self, code=200, headers=(), reason=None):
        self.send_response(code, reason)
        for name, value in dict(headers).items():
            self.send_header(name, value)
        self.end_headers()

    def answer(self, body, code=200, headers=(), reason=None):
        self.begin(code, {"Content-Length": len(body), **dict(headers)}, reason)
        self.wfile.write(body)

    @property
    def echo(self):
        """The address both as it was sent and decoded, as error pages repeat it."""
        return f"{self.path} {unquote(self.path)}"

    def log_message(self, *_):
        pass


def reply(body, **headers):
    return lambda request: request.answer(body, headers=headers)


def status(code, **headers):
    return lambda request: request.answer(request.echo.encode(), code, headers, reason=request.path)


def in_turn(*behaviours):
    """One for each request; the last stays."""
    queue = list(behaviours)
    return lambda request: (queue.pop(0) if len(queue) > 1 else queue[0])(request)


def stall(request):
    request.server.closing.wait()


def drip(request):
    request.begin()
    while not request.server.closing.wait(0.02):
        request.wfile.write(b" ")


def drip_headers(request):
    request.wfile.write(b"HTTP/1.0 200 OK\r\nServer: ")
    while not request.server.closing.wait(0.02):
        request.wfile.write(b"a")


def cut_off(request):
    request.begin(headers={"Content-Length": 10_000})
    request.wfile.write(f'{{"asked": "{request.echo}'.encode())


def endless(request):
    request.begin()
    while not request.server.closing.is_set():
        request.wfile.write(b" " * 2**16)


def html_page(request):
    request.answer(f"<!DOCTYPE html><html><body><h1>Error</h1><p>{request.echo}</p></body></html>".encode())


STALLS = {"stall": stall, "drip": drip, "dripping headers": drip_headers}
# Each with what the message must say. Tests lower the limit on size to 1 MB.
FAULTS = {
    **{name: (behaviour, "did not finish answering") for name, behaviour in STALLS.items()},
    "401": (status(401), "refused access (HTTP 401)"),
    "404": (status(404), "HTTP 404"),
    "429": (status(429), "limiting requests"),
    "500": (status(500), "HTTP 500"),
    "empty": (reply(b""), "empty reply"),
    "hang-up": (lambda request: None, "cut off"),
    "cut off": (cut_off, "cut off"),
    "not HTTP": (lambda request: request.wfile.write(f"{request.echo}\r\n\r\n".encode()), "cut off"),
    "cut-off gzip": (reply(gzip.compress(b"{}" * 99)[:-9], **{"Content-Encoding": "gzip"}), "cut off"),
    "declared too large": (reply(b"{}", **{"Content-Length": 2**40}), "limit of 1 MB"),
    "endless": (endless, "limit of 1 MB"),
    "expands too far": (reply(gzip.compress(b" " * 2**22), **{"Content-Encoding": "gzip"}), "limit of 1 MB"),
    "redirect loop": (lambda request: status(302, Location=request.path)(request), "more than 5 times"),
    "redirect off the web": (
        lambda request: status(302, Location=request.server.url.replace("http", "ftp") + request.path)(
            request
        ),
        "not http or https",
    ),
}
