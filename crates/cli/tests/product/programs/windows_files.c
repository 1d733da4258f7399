#include <stdio.h>
#define TASK "Double"

int main(void) {
    long n;
    if (!freopen(TASK ".IN", "r", stdin) || !freopen("DOUBLE.OUT", "w", stdout)) return 1;
    if (scanf("%ld", &n) != 1) return 1;
    printf("%ld\n", 2 * n);
}
