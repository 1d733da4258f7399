#include <stdio.h>

int main(void) {
    int highest;
    char reply[8] = "";
    if (scanf("%d", &highest) != 1) return 1;
    for (int guess = 1; reply[0] != 'o'; guess++) {
        printf("%d\n", guess);
        fflush(stdout);
        if (scanf("%7s", reply) != 1) break;
    }
    return 0;
}
