# With f(k) tilings of length 2k, f(k) = 4 f(k - 1) - f(k - 2). So if
# (2 + sqrt 3)^k = a + b sqrt 3, then f(k) = a + b.
MODULUS = 10**9 + 7


def tilings(length: int) -> int:
    if length % 2:
        return 0
    a, b = 1, 0
    for bit in bin(length // 2)[2:]:
        a, b = (a * a + 3 * b * b) % MODULUS, 2 * a * b % MODULUS
        if bit == "1":
            a, b = 2 * a + 3 * b, a + 2 * b
    return (a + b) % MODULUS


for _ in range(int(input())):
    print(tilings(int(input())))
