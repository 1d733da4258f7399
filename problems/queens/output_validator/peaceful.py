"""Accepts any placement in which no queen attacks another."""

import sys
from pathlib import Path


def fault(size: int, words: list[bytes]) -> str:
    if len(words) != size:
        return f"Expected {size} columns, found {len(words)}."
    if not all(word.isdigit() and len(word) < 9 and 1 <= int(word) <= size for word in words):
        return f"Every column must be an integer from 1 to {size}."
    columns = [int(word) for word in words]
    for row, column in enumerate(columns):
        for above in range(row):
            if abs(columns[above] - column) in (0, row - above):
                return f"The queens in rows {above + 1} and {row + 1} attack each other."
    return ""


message = fault(int(Path(sys.argv[1]).read_text()), sys.stdin.buffer.read().split())
for name in ("judgemessage.txt", "teammessage.txt"):
    Path(sys.argv[3], name).write_text(message)
sys.exit(43 if message else 42)
