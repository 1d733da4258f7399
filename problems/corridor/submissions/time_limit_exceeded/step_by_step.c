#include <stdio.h>

int main(void) {
    const long long modulus = 1000000007;
    long long count, length;
    if (scanf("%lld", &count) != 1) return 1;
    while (count-- && scanf("%lld", &length) == 1) {
        long long before = 1, ways = 1;
        for (long long done = 0; done < length; done += 2) {
            long long next = (4 * ways - before + modulus) % modulus;
            before = ways;
            ways = next;
        }
        printf("%lld\n", length % 2 ? 0 : ways);
    }
    return 0;
}
