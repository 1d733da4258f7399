# Misses the tilings that cannot be cut into blocks of length two.
for _ in range(int(input())):
    length = int(input())
    print(0 if length % 2 else pow(3, length // 2, 10**9 + 7))
