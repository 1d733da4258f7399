#!/usr/bin/env python3
"""Submit to a Podium contest, and wait for the verdict.

The first run asks who you are, and stays signed in. The exit code is 0 if the submission is
accepted or its verdict is not told, 3 for any other verdict, and 1 for an error.
"""

from __future__ import annotations

import sys

# This script's folder may hold a solution with a module's name, such as random.py.
if not getattr(sys.flags, "safe_path", sys.flags.isolated):
    del sys.path[0]

import argparse
import base64
import getpass
import http.client
import json
import os
import re
import ssl
import time
import uuid
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlsplit

# A contest's site writes its own address here.
SITE = ""
MAX_BYTES = 64 << 20
RETRY_SECONDS = 120
NOT_ACCEPTED = 3
VERDICTS = {
    "AC": "Accepted",
    "PA": "Partially accepted",
    "PE": "Presentation error",
    "WA": "Wrong answer",
    "TLE": "Time limit exceeded",
    "OLE": "Output limit exceeded",
    "MLE": "Memory limit exceeded",
    "RTE": "Run-time error",
    "RFE": "Restricted function",
    "CE": "Compile error",
    "JE": "The judge failed, not your program. The jury has been told",
    "VE": "The checker failed, not your program. The jury has been told",
}


class Failure(Exception):
    """Its text is for the user."""


class Unreachable(Failure):
    pass


def say(text: str, file: Any = sys.stdout) -> None:
    """Names and compilers' messages must not control the terminal."""
    print(re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", "", text), file=file, flush=True)


def ask(question: str, flag: str) -> str:
    if not sys.stdin.isatty():
        raise Failure(f"Give {flag}.")
    return input(question).strip()


class Site:
    """A contest's site. Its address and the session are kept for the next run, the password never."""

    def __init__(self, url: str | None, certificate: str | None) -> None:
        folder = os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config"
        self.file = Path(folder, "podium", "submit.json")
        try:
            saved = dict(json.loads(self.file.read_text()))
        except (OSError, ValueError, TypeError):
            saved = {}
        url = url or SITE or saved.get("url") or ask("The contest's address: ", "--url")
        parts = urlsplit(url if "://" in url else f"http://{url}")
        if parts.scheme not in ("http", "https") or not parts.hostname:
            raise Failure(f'"{url}" is not an address such as http://192.168.1.5:8080.')
        self.url = f"{parts.scheme}://{parts.netloc}"
        own = saved if saved.get("url") == self.url else {}
        self.cookie: str = own.get("cookie", "")
        self.certificate = os.path.abspath(certificate) if certificate else own.get("certificate")

    def save(self) -> None:
        self.file.parent.mkdir(parents=True, exist_ok=True)
        with open(self.file, "w", opener=lambda path, flags: os.open(path, flags, 0o600)) as file:
            json.dump(
                {"url": self.url, "cookie": self.cookie, "certificate": self.certificate}, file
            )

    def connect(self) -> http.client.HTTPConnection:
        scheme, host = self.url.split("://")
        if scheme == "http":
            return http.client.HTTPConnection(host, timeout=30)
        context = ssl.create_default_context(cafile=self.certificate)
        context.verify_flags &= ~ssl.VERIFY_X509_STRICT
        return http.client.HTTPSConnection(host, timeout=30, context=context)

    def call(self, method: str, *path: str, body: Any = None) -> Any:
        address = "/api/v1/" + "/".join(quote(it, safe="") for it in path)
        headers = {"Content-Type": "application/json", "Cookie": self.cookie}
        connection = self.connect()
        try:
            connection.request(method, address, body and json.dumps(body).encode(), headers)
            response = connection.getresponse()
            text = response.read(MAX_BYTES)
        except ssl.SSLCertVerificationError as error:
            raise Failure(
                f"The site's certificate is not trusted: {error.verify_message}. "
                "Ask the jury for certificate.pem, and give it with --certificate."
            ) from error
        except (OSError, http.client.HTTPException) as error:
            raise Unreachable(f"{self.url} cannot be reached: {error}.") from error
        finally:
            connection.close()
        self.cookie = response.getheader("Set-Cookie", self.cookie).split(";")[0]
        try:
            reply: Any = None if response.status == 204 else json.loads(text)
            if response.status >= 300:
                kind = Unreachable if response.status == 503 else Failure
                raise kind(reply["message"])
        except (ValueError, KeyError, TypeError) as error:
            raise Failure(f"{self.url} does not answer as a Podium contest does.") from error
        return reply

    def persist(self, method: str, *path: str, body: Any = None) -> Any:
        """Repeats a call while the site is away."""
        deadline = None
        while True:
            try:
                return self.call(method, *path, body=body)
            except Unreachable as error:
                if deadline is None:
                    deadline = time.monotonic() + RETRY_SECONDS
                    say(f"{error} Trying again.", sys.stderr)
                elif time.monotonic() > deadline:
                    raise Failure(f"{error} Look under Submissions before you send it again.")
                time.sleep(1)

    def sign_in(self, username: str | None, reads_password: bool) -> Any:
        """Returns the user who is signed in."""
        session = self.call("GET", "session")
        user = session["user"]
        if user and (username or user["username"]).lower() == user["username"].lower():
            return user
        if not username and session["seat_team"]:
            self.call("POST", "session", "seat")
        else:
            username = username or ask("Username: ", "--user and --password-stdin")
            if not reads_password and not sys.stdin.isatty():
                raise Failure("Give --password-stdin.")
            password = sys.stdin.readline().rstrip("\r\n") if reads_password else getpass.getpass()
            self.call("POST", "session", body={"username": username, "password": password})
        self.save()
        return self.call("GET", "session")["user"]


def choose_contest(contests: list[Any], given: str | None) -> Any:
    own = [it for it in contests if it["takes_part"]]
    if given:
        found = [it for it in own if it["id"] == given]
    else:
        under_way = [it for it in own if it["phase"] in ("running", "paused")]
        found = under_way or own
    if len(found) != 1:
        ids = ", ".join(it["id"] for it in own) or "none"
        raise Failure(f"Name the contest with --contest. Yours are: {ids}.")
    return found[0]


def choose_problem(problems: list[Any], given: str | None, file: Path) -> Any:
    """Goes by the file's name, then by its folder's, then by the start of its name, as in b2.py."""
    start = re.split(r"[\W\d_]", file.stem)[0]
    names = [given] if given else [file.stem, file.absolute().parent.name, start]
    for name in names:
        for key in ("label", "id", "name"):
            found = [it for it in problems if it[key].casefold() == name.casefold()]
            if len(found) == 1:
                return found[0]
    if len(problems) == 1 and not given:
        return problems[0]
    listed = ", ".join(f"{it['label']} ({it['name']})" for it in problems)
    cause = f'There is no problem "{given}"' if given else f"{file.name} names no problem"
    raise Failure(f"{cause}. Give --problem with one of: {listed}.")


def read_upload(path: Path) -> dict[str, str]:
    with open(path, "rb") as file:
        content = file.read(MAX_BYTES + 1)
    if len(content) > MAX_BYTES:
        raise Failure(f"{path} has more than 64 MiB.")
    return {"name": path.name, "data": base64.b64encode(content).decode()}


def report_verdict(site: Site, sent: Any, is_scored: bool) -> int:
    pause = 0.2
    while True:
        detail = site.persist("GET", "submissions", sent["id"])
        submission = detail["submission"]
        if submission["stage"] in ("judged", "cancelled"):
            break
        time.sleep(pause)
        pause = min(pause * 1.5, 3)
    verdict, points = submission["verdict"], submission["points"]
    if submission["stage"] == "cancelled":
        raise Failure("The jury has stopped the judging of this submission.")
    if not verdict:
        say("Judged. The contest does not tell the verdict now.")
        return 0
    if verdict == "CE" and detail["report"]:
        say(detail["report"]["compile_log"].rstrip())
    score = f", {points['score']} of {points['max_score']} points" if is_scored and points else ""
    say(f"{verdict}: {VERDICTS.get(verdict, verdict)}{score}.")
    return 0 if verdict == "AC" else NOT_ACCEPTED


def submit(site: Site, options: argparse.Namespace) -> int:
    files = [read_upload(it) for it in options.files]
    user = site.sign_in(options.user, options.password_stdin)
    if not user["team"]:
        raise Failure(f"{user['username']} is not a team's account. Give --user.")
    contest = choose_contest(site.call("GET", "contests"), options.contest)
    problems = site.call("GET", "contests", contest["id"], "problems")
    problem = choose_problem(problems, options.problem, options.files[0])
    names = ", ".join(it["name"] for it in files)
    say(f"{names} for problem {problem['label']} ({problem['name']}), as {user['username']}.")
    if (
        sys.stdin.isatty()
        and not options.yes
        and input("Submit? [Y/n] ").lower() not in ("", "y", "yes")
    ):
        raise Failure("Nothing was sent.")
    body = {
        "problem": problem["id"],
        "language": options.language,
        "entry": options.entry,
        "files": files,
        # However often the request is repeated, it makes one submission.
        "upload_key": uuid.uuid4().hex,
    }
    sent = site.persist("POST", "contests", contest["id"], "submissions", body=body)
    note = (
        "" if sent["standing"] == "official" else f" It does not count: it is {sent['standing']}."
    )
    say(f"Submitted in {sent['language']} as {sent['id']}.{note}")
    is_scored = contest["settings"]["rules"]["kind"] == "ioi"
    return 0 if options.no_wait else report_verdict(site, sent, is_scored)


def main() -> int:
    parser = argparse.ArgumentParser(
        "podium submit" if sys.argv[0] == "-c" else None, description=__doc__
    )
    add = parser.add_argument
    add("files", metavar="FILE", type=Path, nargs="*")
    add(
        "-p", "--problem", help="a label or an id, if the name of the file or its folder is neither"
    )
    add("-l", "--language", help="a language's id, if not the one that the files suggest")
    add("-e", "--entry", help="the main file or class")
    add("-c", "--contest", help="the contest's id, if several are running")
    add("-y", "--yes", action="store_true", help="do not ask before submitting")
    add("--no-wait", action="store_true", help="do not wait for the verdict")
    add("-u", "--url", help="the address of the contest's site")
    add("--certificate", metavar="PEM", help="the event's own certificate, for HTTPS")
    add("--user", help="the username to sign in with")
    add("--password-stdin", action="store_true", help="read the password from standard input")
    add("--sign-out", action="store_true", help="end the session that this computer keeps")
    options = parser.parse_intermixed_args()
    if bool(options.files) == options.sign_out:
        parser.error("give either a file or --sign-out")
    try:
        site = Site(options.url, options.certificate)
        if not options.sign_out:
            return submit(site, options)
        try:
            site.call("DELETE", "session")
        finally:
            site.cookie = ""
            site.save()
        return 0
    except (Failure, OSError, ValueError, EOFError, http.client.InvalidURL) as error:
        say(f"error: {error}", sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
