things, capacity = map(int, input().split())
lightest = [0] + [capacity + 1] * (100 * things)
for _ in range(things):
    weight, joy = map(int, input().split())
    for total in range(len(lightest) - 1, joy - 1, -1):
        lightest[total] = min(lightest[total], lightest[total - joy] + weight)
print(max(total for total, weight in enumerate(lightest) if weight <= capacity))
