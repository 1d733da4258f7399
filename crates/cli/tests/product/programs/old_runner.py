"""Greets a host as a runner of protocol 1 does, and prints the reply.

Arguments: the broker's address, its certificate, and a runner's saved credentials.
"""

import json
import socket
import ssl
import sys


def greet(address: str, certificate: str, credentials: dict[str, str]) -> str:
    host, port = address.rsplit(":", 1)
    plain = socket.create_connection((host, int(port)), timeout=120)
    plain.makefile("rb", buffering=0).readline()
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.load_verify_locations(certificate)
    broker = context.wrap_socket(plain, server_hostname="podium")
    login = json.dumps({"user": credentials["id"], "pass": credentials["secret"]})
    hello = json.dumps({"protocol": 1, "version": "0.1.0", "offer": None})
    lines = [f"CONNECT {login}", "SUB _INBOX.old 1", f"PUB hello _INBOX.old {len(hello)}", hello, ""]
    broker.sendall("\r\n".join(lines).encode())
    replies = broker.makefile("r")
    next(line for line in replies if line.startswith("MSG"))
    return replies.readline()


with open(sys.argv[3]) as saved:
    print(greet(sys.argv[1], sys.argv[2], json.load(saved)["credentials"]))
