import re
import sys

sys.exit(42 if re.fullmatch(r"[A-Za-z]{1,30}\n", sys.stdin.read()) else 43)
