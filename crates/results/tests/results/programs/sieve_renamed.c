#include <stdio.h>
/* All my own work. */
static char seen[1000001];
int main(void) {
    int n, total = 0;
    if (scanf("%d", &n) != 1) return 1;
    for (long i = 2; i <= n; i++) {
        if (seen[i]) continue;
        total++;
        for (long j = i * i; j <= n; j += i) seen[j] = 1;
    }
    printf("%d\n", total);
    return 0;
}
