import re
import sys

size = re.fullmatch(r"([1-9]\d*) ([1-9]\d*)\n", sys.stdin.readline())
assert size
rows, columns = int(size[1]), int(size[2])
plan = sys.stdin.read()
assert rows <= 100 and columns <= 100 and "." in plan
assert re.fullmatch(f"([#.E]{{{columns}}}\n){{{rows}}}", plan)
sys.exit(42)
