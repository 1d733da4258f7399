// Ends as quitp does, with a point for each letter of the output. An empty output is wrong, "-" earns
// nothing, and "yes" is plainly accepted.
#include <stdio.h>
#include <string.h>

int main(int count, char **arguments) {
    char word[100];
    if (count != 4 || fscanf(fopen(arguments[2], "r"), "%99s", word) != 1) return 1;
    if (!strcmp(word, "yes")) return 0;
    fprintf(stderr, "points %zu\n", strcmp(word, "-") ? strlen(word) : 0);
    return 7;
}
