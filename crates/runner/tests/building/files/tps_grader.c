#include <stdio.h>

#include "twice.h"

int main(void) {
    int number;
    if (scanf("%d", &number) != 1) return 1;
    printf("%d\n", twice(number));
}
