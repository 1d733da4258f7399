# The table only has room for the second group.
things, capacity = map(int, input().split())
best = [0] * 10001
for _ in range(things):
    weight, joy = map(int, input().split())
    for room in range(capacity, weight - 1, -1):
        best[room] = max(best[room], best[room - weight] + joy)
print(best[capacity])
