/* A manager with CMS's arguments: it passes the number on, and scores the reply. */
#include <stdio.h>

int main(int count, char **paths) {
    int number, reply;
    if (count < 3 || scanf("%d", &number) != 1) return 1;
    FILE *to_solution = fopen(paths[2], "w"), *from_solution = fopen(paths[1], "r");
    fprintf(to_solution, "%d\n", number);
    fflush(to_solution);
    printf("%d\n", fscanf(from_solution, "%d", &reply) == 1 && reply == 2 * number);
}
