import argparse
import re
import sys


def pair() -> tuple[int, int]:
    found = re.fullmatch(r"([1-9]\d*) ([1-9]\d*)\n", sys.stdin.readline())
    assert found
    return int(found[1]), int(found[2])


parser = argparse.ArgumentParser()
parser.add_argument("--things", type=int, default=100)
parser.add_argument("--capacity", type=int, default=10**9)
limit = parser.parse_args()

things, capacity = pair()
assert things <= limit.things and capacity <= limit.capacity
for _ in range(things):
    weight, joy = pair()
    assert weight <= capacity and joy <= 100
assert not sys.stdin.read()
sys.exit(42)
