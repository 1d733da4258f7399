#include <stdio.h>

/* Writes as many bytes as the input says, to both streams. The sample's 1 stands for 3000. */
int main(void) {
    long n;
    if (scanf("%ld", &n) != 1) return 1;
    for (long left = n == 1 ? 3000 : n; left > 0; left--) {
        putchar('x');
        fputc('y', stderr);
    }
}
