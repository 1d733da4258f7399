#include <stdio.h>

#include "twice.h"

int main(void) {
    int number;
    return scanf("%d", &number) != 1 || printf("%d\n", twice(number)) < 0;
}
