lessons, rules = map(int, input().split())
waiting = [0] * (lessons + 1)
for _ in range(rules):
    waiting[int(input().split()[1])] += 1
order = sorted(range(1, lessons + 1), key=lambda lesson: waiting[lesson])
print(" ".join(map(str, order)) if waiting[order[0]] == 0 else "impossible")
