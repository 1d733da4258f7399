#include <stdio.h>

static int things, weight[100], joy[100];

static int best(int next, int room) {
    if (next == things) return 0;
    int without = best(next + 1, room);
    int with = weight[next] <= room ? joy[next] + best(next + 1, room - weight[next]) : 0;
    return with > without ? with : without;
}

int main(void) {
    int capacity;
    if (scanf("%d %d", &things, &capacity) != 2) return 1;
    for (int i = 0; i < things; i++)
        if (scanf("%d %d", &weight[i], &joy[i]) != 2) return 1;
    printf("%d\n", best(0, capacity));
    return 0;
}
