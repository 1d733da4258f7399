/* An interactor with testlib's arguments: it passes the number on, and writes down the reply. */
#include <stdio.h>

int main(int count, char **paths) {
    int number;
    if (count < 3 || fscanf(fopen(paths[1], "r"), "%d", &number) != 1) return 3;
    printf("%d\n", number);
    fflush(stdout);
    if (scanf("%d", &number) != 1) return 2;
    fprintf(fopen(paths[2], "w"), "%d said\n", number);
}
