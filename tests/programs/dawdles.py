import time

time.sleep(100)
print(1)
