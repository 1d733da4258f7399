import random
import sys


def recurse(depth):
    return recurse(depth - 1) + 1 if depth else 0


sys.setrecursionlimit(10**6)
task, n = input().split()
n = int(n)
assert task != "crash"
while task == "spin":
    pass
if task == "flood":
    for _ in range(n):
        print(" " * 1023)
if task == "hold":
    held = [random.randint(1, 2)] * (n << 17)
print(recurse(n) if task == "recurse" else n)
