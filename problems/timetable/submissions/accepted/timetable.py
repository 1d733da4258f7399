lessons, rules = map(int, input().split())
later: list[list[int]] = [[] for _ in range(lessons + 1)]
waiting = [0] * (lessons + 1)
for _ in range(rules):
    first, second = map(int, input().split())
    later[first].append(second)
    waiting[second] += 1

order = [lesson for lesson in range(1, lessons + 1) if waiting[lesson] == 0]
for lesson in order:
    for follower in later[lesson]:
        waiting[follower] -= 1
        if waiting[follower] == 0:
            order.append(follower)
print(" ".join(map(str, order)) if len(order) == lessons else "impossible")
