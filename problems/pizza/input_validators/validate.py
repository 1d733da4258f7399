import re
import sys

NUMBER = r"([1-9]\d*)"

count = re.fullmatch(NUMBER + "\n", sys.stdin.readline())
assert count and int(count[1]) <= 100
for _ in range(int(count[1])):
    pizza = re.fullmatch(f"(?:round|square) {NUMBER} {NUMBER}\n", sys.stdin.readline())
    assert pizza and int(pizza[1]) <= 100 and int(pizza[2]) <= 1000
assert not sys.stdin.read()
sys.exit(42)
