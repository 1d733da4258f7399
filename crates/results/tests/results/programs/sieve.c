#include <stdio.h>
static char composite[1000001];
int main(void) {
    int limit, count = 0;
    if (scanf("%d", &limit) != 1) return 1;
    for (long i = 2; i <= limit; i++) {
        if (composite[i]) continue;
        count++;
        for (long j = i * i; j <= limit; j += i) composite[j] = 1;
    }
    printf("%d\n", count);
    return 0;
}
