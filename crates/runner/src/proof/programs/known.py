import sys


def descend(depth: int) -> int:
    return descend(depth - 1) + 1 if depth else 0


a, b, depth, mebibytes = map(int, input().split())
sys.setrecursionlimit(1000 + 4 * depth)
held = [bytearray(b"\x01") * (1 << 20) for _ in range(mebibytes)]
print(a + b + descend(depth) + sum(block[-1] for block in held))
