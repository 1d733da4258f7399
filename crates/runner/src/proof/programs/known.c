#include <stdio.h>
#include <stdlib.h>

static long descend(long depth) {
    volatile char frame[512];
    long below;
    frame[depth % 512] = 1;
    if (depth <= 0) return 0;
    below = descend(depth - 1);
    return below + frame[depth % 512];
}

int main(void) {
    long a, b, depth, mebibytes, at, pages = 0;
    volatile char *held;
    if (scanf("%ld %ld %ld %ld", &a, &b, &depth, &mebibytes) != 4) return 1;
    held = (volatile char *)malloc((size_t)(mebibytes << 20) + 1);
    if (!held) return 2;
    for (at = 0; at < mebibytes << 20; at += 4096) held[at] = 1;
    for (at = 0; at < mebibytes << 20; at += 4096) pages += held[at];
    printf("%ld\n", a + b + descend(depth) + pages / 256);
    return 0;
}
