import re
import sys


def numbers() -> list[int]:
    line = sys.stdin.readline()
    assert re.fullmatch(r"[1-9]\d*( [1-9]\d*)*\n", line)
    return [int(word) for word in line.split()]


printers, copies = numbers()
seconds = numbers()
assert len(seconds) == printers <= 1000
assert copies <= 10**9 and max(seconds) <= 10**9
assert not sys.stdin.read()
sys.exit(42)
