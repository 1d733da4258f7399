count, room = map(int, input().split())
things = [tuple(map(int, input().split())) for _ in range(count)]
total = 0
for weight, joy in sorted(things, key=lambda thing: thing[0] / thing[1]):
    if weight <= room:
        room -= weight
        total += joy
print(total)
