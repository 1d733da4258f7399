#include <stdio.h>

int main(void) {
    int number;
    int is_valid = scanf("%d", &number) == 1 && number <= 100;
    puts(is_valid ? "OK" : "too large");
    return !is_valid;
}
