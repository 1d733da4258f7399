import heapq

_, copies = map(int, input().split())
busy = sorted((int(each), int(each)) for each in input().split())
now = 0
for _ in range(copies):
    now, seconds = busy[0]
    heapq.heapreplace(busy, (now + seconds, seconds))
print(now)
