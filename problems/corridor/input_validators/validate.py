import re
import sys

text = sys.stdin.read()
assert re.fullmatch(r"([1-9]\d*\n)+", text)
count, *lengths = map(int, text.split())
assert len(lengths) == count <= 100 and max(lengths) <= 10**18
sys.exit(42)
