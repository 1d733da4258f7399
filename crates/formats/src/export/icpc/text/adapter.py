#!/usr/bin/env python3
"""Runs the checker or interactor that adapter.json describes, as an ICPC output validator.

In a scored problem, the first flag is points=FULL/WEIGHT: what the test scores in full, and
the most points that a testlib program can give it.
"""
import json
import re
import shutil
import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path
from typing import List, Optional

ACCEPTED, REJECTED = 42, 43
HERE = Path(__file__).resolve().parent
PROGRAMS = json.loads((HERE / "adapter.json").read_text())
INPUT, ANSWER, FEEDBACK = (Path(path).resolve() for path in sys.argv[1:4])
FLAGS = sys.argv[4:]
FULL: Optional[float] = None
WEIGHT = 100.0
if FLAGS and FLAGS[0].startswith("points="):
    FULL, WEIGHT = map(float, FLAGS.pop(0)[len("points="):].split("/"))


def call(role: str, arguments: List[object], folder: Path, **streams: object) -> subprocess.CompletedProcess:
    program = PROGRAMS[role]
    command = [str(HERE / word) if word.startswith("./") else word for word in program["command"]]
    command += [str(it) for it in arguments] + program["arguments"] + FLAGS
    done = subprocess.run(command, cwd=folder, stderr=subprocess.PIPE, text=True, errors="replace", **streams)
    with open(FEEDBACK / "judgemessage.txt", "a", encoding="utf-8") as message:
        message.write(done.stderr[:4096])
    return done


def testlib_share(done: subprocess.CompletedProcess, most: float) -> float:
    points = re.search(r"(?:points |partially correct \()([\d.]+(?:e[-+]?\d+)?)", done.stderr)
    if points and (done.returncode == 7 or "partially correct (" in done.stderr):
        return float(points.group(1)) / most if most else 1.0
    if done.returncode not in (0, 1, 2, 4, 8):
        sys.exit(f"the jury's program failed with {done.returncode}: {done.stderr[:200]}")
    return float(done.returncode == 0)


def check(output: Path, folder: Path) -> float:
    """The share of the test's points that the checker gives."""
    convention = PROGRAMS["checker"]["convention"]
    if convention == "omegaup":
        shutil.copyfile(INPUT, folder / "data.in")
        shutil.copyfile(ANSWER, folder / "data.out")
    if convention == "cms":
        for source, name in ((INPUT, "input.txt"), (ANSWER, "correct_output.txt"), (output, "user_output.txt")):
            shutil.copyfile(source, folder / name)
    arguments = {
        "cms": ["input.txt", "correct_output.txt", "user_output.txt"],
        "omegaup": [INPUT.stem.partition("-")[2], "cpp"],
        "tioj": [output, INPUT, ANSWER],
    }.get(convention, [INPUT, output, ANSWER])
    with open(output, "rb") as given:
        done = call("checker", arguments, folder, stdin=given, stdout=subprocess.PIPE)
    if convention.startswith("testlib"):
        return testlib_share(done, 100 if convention == "testlib_percent" else WEIGHT)
    words, lines = done.stdout.split(), done.stdout.splitlines() + [""] * 3
    if convention == "omegaup":
        return float(words[0]) if words and done.returncode == 0 else 0.0
    if convention == "tioj":
        return float(words[:1] == ["0"])
    if done.returncode not in ((0, 1) if convention == "sio2" else (0,)):
        sys.exit(f"the checker failed with {done.returncode}: {done.stderr[:200]}")
    if convention == "sio2":
        return float(Fraction(lines[2].strip() or 100)) / 100 if lines[0].strip() == "OK" else 0.0
    return float(words[0])


def judge(folder: Path) -> float:
    output = folder / "team-output"
    with open(output, "wb") as file:
        if "interactor" not in PROGRAMS:
            shutil.copyfileobj(sys.stdin.buffer, file)
    if "interactor" in PROGRAMS:
        share = testlib_share(call("interactor", [INPUT, output, ANSWER], folder), WEIGHT)
        if share < 1 or "checker" not in PROGRAMS:
            return share
    return check(output, folder)


with tempfile.TemporaryDirectory(dir=FEEDBACK) as scratch:
    earned = min(judge(Path(scratch)), 1.0)
if earned <= 0 or (earned < 1 and FULL is None):
    sys.exit(REJECTED)
if earned < 1 and FULL is not None:
    (FEEDBACK / "score.txt").write_text(f"{earned * FULL}\n")
sys.exit(ACCEPTED)
