import Main
from Main import showAll as arrays

calls = 0


def values(*all):
    print('a stray line')
    Main.show(*all)


def total(n, items):
    return sum(items)


def isOdd(s):
    return s % 2


def again():
    return Main.letter()


def half(d):
    return d / 2


def count():
    global calls
    calls += 1
    return calls


def up(depth):
    return Main.down(depth=depth) + 1


def stop():
    while True:
        try:
            Main.finish()
        except BaseException:
            pass


countToo = count

if __name__ == '__main__':
    raise SystemExit(1)
