"""Gives ten points for each accepted test, and one for trying."""

import json
import sys

report = json.load(sys.stdin)
accepted = sum(test["verdict"] == "AC" for test in report["tests"])
print(json.dumps({"verdict": "PA", "score": 1 + 10 * accepted, "message": report["verdict"]}))
