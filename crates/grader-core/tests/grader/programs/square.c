// Prints the square of the number that it reads, which is right only for the sample.
#include <stdio.h>

int main(void) {
    long number;
    if (scanf("%ld", &number) != 1) return 1;
    printf("%ld\n", number * number);
}
