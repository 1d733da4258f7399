#include <stdio.h>

int main(void) {
    char name[31];
    if (scanf("%30s", name) != 1) return 1;
    printf("Hello %s!\n", name);
    return 0;
}
