#include <stdio.h>
#include "twice.h"

int main(void) {
    long n;
    if (scanf("%ld", &n) != 1) return 1;
    printf("%ld\n", twice(n));
}
