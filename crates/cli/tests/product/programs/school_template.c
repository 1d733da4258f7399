#include <stdio.h>
#include <stdlib.h>

#define MODULUS 1000000007L

static int parent[100000], weight[100000];
static long tree[100001];

long read_number(void) {
    int c = getchar(), sign = 1;
    while (c != '-' && (c < '0' || c > '9'))
        c = getchar();
    if (c == '-')
        sign = -1, c = getchar();
    long value = 0;
    for (; c >= '0' && c <= '9'; c = getchar())
        value = value * 10 + (c & 15);
    return sign * value;
}

long gcd(long a, long b) { return b ? gcd(b, a % b) : labs(a); }

long power(long base, long exponent) {
    long result = 1;
    for (base %= MODULUS; exponent; exponent >>= 1, base = base * base % MODULUS)
        if (exponent & 1)
            result = result * base % MODULUS;
    return result;
}

int find(int node) { return parent[node] == node ? node : (parent[node] = find(parent[node])); }

int unite(int a, int b) {
    if ((a = find(a)) == (b = find(b)))
        return 0;
    if (weight[a] < weight[b])
        a ^= b, b ^= a, a ^= b;
    weight[parent[b] = a] += weight[b];
    return 1;
}

void tree_add(int at, long amount) {
    for (++at; at <= 100000; at += at & -at)
        tree[at] += amount;
}

long tree_sum(int end) {
    long sum = 0;
    do
        sum += tree[end];
    while ((end &= end - 1) != 0);
    return sum;
}

int compare_longs(const void *a, const void *b) {
    return (*(const long *)a > *(const long *)b) - (*(const long *)a < *(const long *)b);
}

int is_prime(long n) {
    for (long d = 2; d * d <= n; d += 1 + (d > 2))
        if (!(n % d))
            return 0;
    return n > 1;
}
