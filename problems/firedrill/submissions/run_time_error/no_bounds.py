# Forgets that the plan has edges.
rows, columns = map(int, input().split())
plan = [list(input()) for _ in range(rows)]
wave = [(r, c, 0) for r in range(rows) for c in range(columns) if plan[r][c] == "E"]
for r, c, seconds in wave:
    for y, x in ((r - 1, c), (r + 1, c), (r, c - 1), (r, c + 1)):
        if plan[y][x] == ".":
            plan[y][x] = "#"
            wave.append((y, x, seconds + 1))
print("trapped" if any("." in row for row in plan) else wave[-1][2])
