import sys

import relay


def show(*values):
    print('%d %s %d %d %d %.2f %.2f' % values)


def showAll(n, b, c, s, l, f, d, pairs, last):
    for i in range(n):
        show(b[i], c[i], s[i], pairs[i][0] - pairs[i][1], l[i], f[i], d[i])
    print(last)


def down(depth):
    return relay.up(depth - 1) + 1 if depth else 0


def letter():
    return chosen


def finish():
    sys.exit(0)


if __name__ == '__main__':
    n, chosen = int(input()), 'q'
    print(sys.argv[1])
    relay.values(True, 'a', -300, -70000, 1 << 60, 0.25, -1.5)
    for length, last in (2, 7), (0, 8):
        relay.arrays(length, [False, True], 'xy', [-1, 2], [-5000000000, 6], [0.5, 1.5], [2.25, -3],
                     [[9, 2], [1, 4]], last=last)
    print('%d %d %s %.2f %d' % (relay.total(n, range(n)), relay.isOdd(3), relay.again(), relay.half(5), relay.up(20)))
    relay.count()
    print(relay.count(), relay.countToo())
    relay.stop()
    print('not reached')
