rows, columns = map(int, input().split())
squares = {(r, c): kind for r in range(rows) for c, kind in enumerate(input())}
inside = {square for square, kind in squares.items() if kind == "."}
wave = {square for square, kind in squares.items() if kind == "E"}

seconds = 0
while inside and wave:
    wave = inside & {
        near for r, c in wave for near in ((r - 1, c), (r + 1, c), (r, c - 1), (r, c + 1))
    }
    inside -= wave
    seconds += 1
print("trapped" if inside else seconds)
