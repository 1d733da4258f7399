# Lets printers share a copy.
import math

_, copies = map(int, input().split())
speed = sum(1 / int(each) for each in input().split())
print(math.ceil(copies / speed))
