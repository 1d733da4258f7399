best = 0.0
for _ in range(int(input())):
    shape, size, price = input().split()
    area = int(size) ** 2 * (3.1416 / 4 if shape == "round" else 1)
    best = max(best, area / int(price))
print(best)
