_, copies = map(int, input().split())
seconds = list(map(int, input().split()))

too_soon, enough = 0, min(seconds) * copies
while enough - too_soon > 1:
    middle = (too_soon + enough) // 2
    if sum(middle // each for each in seconds) >= copies:
        enough = middle
    else:
        too_soon = middle
print(enough)
