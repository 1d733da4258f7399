#include <stdio.h>

int main(void) {
    for (long line = 0; line < 1000000000; line++) putchar('\n');
}
