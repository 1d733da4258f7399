#include <math.h>
#include <stdio.h>
int main(void) {
    double x;
    while (scanf("%lf", &x) == 1) printf("%.0f\n", x < 2 ? 0 : x / (log(x) - 1));
}
