#include <stdio.h>

int main(void) {
    long n, low = 0, high = 1L << 40;
    scanf("%ld", &n);
    while (low < high) {
        long middle = low + (high - low) / 2;
        if (middle / 2 < n)
            low = middle + 1;
        else
            high = middle;
    }
    printf("%ld\n", low);
    return 0;
}
