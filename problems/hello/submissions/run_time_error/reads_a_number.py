print(f"Hello, {int(input())}!")
