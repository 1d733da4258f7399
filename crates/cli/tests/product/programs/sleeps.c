#include <stdio.h>
#include <unistd.h>

int main(void) {
    long n;
    if (scanf("%ld", &n) != 1) return 1;
    if (n > 1) usleep(900000);
    printf("%ld\n", 2 * n);
}
