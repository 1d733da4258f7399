import sys

import Main


def act(how):
    if how == 'c':
        raise ValueError
    if how == 'e':
        sys.exit(0)
    if how in 'rn':
        Main.take(3 if how == 'r' else -1, [0, 0, 0])
    return None if how == 'g' else 100
