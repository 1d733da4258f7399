import itertools

lessons, count = map(int, input().split())
rules = [tuple(map(int, input().split())) for _ in range(count)]
for order in itertools.permutations(range(1, lessons + 1)):
    if all(order.index(first) < order.index(second) for first, second in rules):
        print(*order)
        break
else:
    print("impossible")
