"""Changes a file's first byte as a decaying disk would, with no change to the file's times.

The kernel notes only the first write to a mapped page. That one changes nothing, and the second,
which waits for a line of input, does.
"""
import mmap
import sys

with open(sys.argv[1], "r+b") as file, mmap.mmap(file.fileno(), 0) as mapped:
    mapped[0] = mapped[0]
    print("mapped", flush=True)
    sys.stdin.readline()
    mapped[0] ^= 1
