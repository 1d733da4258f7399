// Assumes that the answer fits 32 bits.
#include <stdio.h>

int main(void) {
    int count, copies, seconds[1000];
    if (scanf("%d %d", &count, &copies) != 2) return 1;
    for (int i = 0; i < count; i++)
        if (scanf("%d", &seconds[i]) != 1) return 1;

    long long too_soon = 0, enough = 2147483647;
    while (enough - too_soon > 1) {
        long long middle = (too_soon + enough) / 2, made = 0;
        for (int i = 0; i < count; i++) made += middle / seconds[i];
        if (made >= copies) enough = middle;
        else too_soon = middle;
    }
    printf("%lld\n", enough);
    return 0;
}
