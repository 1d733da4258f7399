/* Prints its argument. With "files", or none, it writes tests as files. */
#include <stdio.h>
#include <string.h>

static void save(const char *name, const char *text) {
    FILE *file = fopen(name, "w");
    fputs(text, file);
    fclose(file);
}

int main(int count, char **words) {
    if (count == 1) {
        save("dbl1a.in", "3\n");
        save("dbl2a.in", "40\n");
        save("notes.txt", "no test\n");
    } else if (!strcmp(words[1], "files")) {
        save("3", "30\n");
        save("last.txt", "40\r\n");
    } else if (!strcmp(words[1], "fail")) {
        fputs("out of ideas\n", stderr);
        return 3;
    } else {
        puts(words[1]);
    }
}
