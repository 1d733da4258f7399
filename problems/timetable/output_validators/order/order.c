// Accepts any order of the lessons that keeps every rule.
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ACCEPTED = 42, REJECTED = 43, MAX_LESSONS = 1000 };

static FILE *feedback;

static void reject(const char *format, ...) {
    va_list values;
    va_start(values, format);
    vfprintf(feedback, format, values);
    va_end(values);
    exit(REJECTED);
}

static void check_order(FILE *input) {
    static int place[MAX_LESSONS + 1];
    int lessons, rules, first, second;
    if (fscanf(input, "%d %d", &lessons, &rules) != 2) exit(EXIT_FAILURE);
    for (int i = 1; i <= lessons; i++) {
        char word[32], *end;
        if (scanf("%31s", word) != 1) reject("Only %d of %d lessons are listed.", i - 1, lessons);
        long lesson = strtol(word, &end, 10);
        if (*end || lesson < 1 || lesson > lessons) reject("\"%s\" is not a lesson.", word);
        if (place[lesson]) reject("Lesson %ld is listed twice.", lesson);
        place[lesson] = i;
    }
    while (fscanf(input, "%d %d", &first, &second) == 2)
        if (place[first] > place[second]) reject("Lesson %d must come before %d.", first, second);
}

int main(int argc, char **argv) {
    if (argc < 4) return EXIT_FAILURE;
    char path[4096], expected[32], word[32];
    snprintf(path, sizeof path, "%s/judgemessage.txt", argv[3]);
    feedback = fopen(path, "w");
    FILE *input = fopen(argv[1], "r"), *answer = fopen(argv[2], "r");
    if (!feedback || !input || !answer || fscanf(answer, "%31s", expected) != 1) return EXIT_FAILURE;

    if (strcmp(expected, "impossible") != 0) check_order(input);
    else if (scanf("%31s", word) != 1 || strcmp(word, expected) != 0)
        reject("The rules form a cycle, so no order exists.");
    if (scanf("%31s", word) == 1) reject("There is more output after the answer.");
    return ACCEPTED;
}
