/* A checker with testlib's arguments and exit codes. */
#include <stdio.h>

int main(int count, char **paths) {
    int got, wanted;
    if (count < 4 || fscanf(fopen(paths[3], "r"), "%d", &wanted) != 1) return 3;
    if (fscanf(fopen(paths[2], "r"), "%d", &got) != 1) return 2;
    return got != wanted;
}
