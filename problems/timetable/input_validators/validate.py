import re
import sys


def pair() -> tuple[int, int]:
    found = re.fullmatch(r"([1-9]\d*) (0|[1-9]\d*)\n", sys.stdin.readline())
    assert found
    return int(found[1]), int(found[2])


lessons, rules = pair()
assert lessons <= 1000 and rules <= 2000
for _ in range(rules):
    first, second = pair()
    assert first != second and 1 <= first <= lessons and 1 <= second <= lessons
assert not sys.stdin.read()
sys.exit(42)
