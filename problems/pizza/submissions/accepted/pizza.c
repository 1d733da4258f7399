#include <stdio.h>

int main(void) {
    const double pi = 3.14159265358979323846;
    int count, size, price;
    char shape[8];
    double best = 0;
    if (scanf("%d", &count) != 1) return 1;
    while (count-- && scanf("%7s %d %d", shape, &size, &price) == 3) {
        double area = size * size * (shape[0] == 'r' ? pi / 4 : 1);
        if (area / price > best) best = area / price;
    }
    printf("%.7f\n", best);
    return 0;
}
