#include <stdio.h>

int main(void) {
    long n;
    FILE *in = fopen("double.in", "r"), *out = fopen("double.out", "w");
    if (!in || !out || fscanf(in, "%ld", &n) != 1) return 1;
    puts("Press any key to continue");
    fprintf(out, "%ld\n", 2 * n);
}
