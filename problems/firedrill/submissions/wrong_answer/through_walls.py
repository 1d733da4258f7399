rows, columns = map(int, input().split())
squares = [(r, c, kind) for r in range(rows) for c, kind in enumerate(input())]
exits = [(r, c) for r, c, kind in squares if kind == "E"]
floor = [(r, c) for r, c, kind in squares if kind == "."]
if exits:
    print(max(min(abs(r - y) + abs(c - x) for y, x in exits) for r, c in floor))
else:
    print("trapped")
