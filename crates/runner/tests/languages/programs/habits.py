import getpass
import os
import resource
import socket
import sys
import threading


def depth(n):
    return n and depth(n - 1) + 1


def in_thread(work):
    threading.stack_size(1 << 28)
    threading.Thread(target=work).start()


def unclosed():
    open(1, "w").write("\n".join(map(str, range(400000))))


def write_and_exit():
    os.write(1, "\n".join(map(str, range(400000))).encode())
    os._exit(0)


def unlimited_stack():
    resource.setrlimit(resource.RLIMIT_STACK, (resource.RLIM_INFINITY,) * 2)
    print(depth(50000))


def recursion_in_thread():
    in_thread(lambda: print(depth(50000)))


def long_integer():
    print(len(str(int("9" * 20000))))


def user():
    socket.getaddrinfo(socket.gethostname(), 0)
    print(*{getpass.getuser(), os.environ["USER"]})


def huge(size=10**15):
    return [0] * size


def huge_in_thread():
    in_thread(huge)


def says_memory():
    print("MemoryError", file=sys.stderr)
    return 1 // 0  # no list here, to avoid a MemoryError


def raises_memory():
    raise MemoryError


def catches_memory():
    try:
        huge()
    except MemoryError:
        sys.excepthook(*sys.exc_info())
    print("caught")


def own_recursion_limit():
    sys.setrecursionlimit(1000)
    depth(50000)


def garbage_then_recursion():
    for _ in range(100):
        row = [1] * (3 << 20)
    print(depth(100000))


sys.setrecursionlimit(10**6)
globals()[input()]()
