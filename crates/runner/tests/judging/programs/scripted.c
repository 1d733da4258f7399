// A solution that does what each line of its input says.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

int main(int count, char **arguments) {
    if (count > 2 && !strncmp(arguments[1], "/dev/fd/", 8)) {
        if (!freopen(arguments[1], "r", stdin) || !freopen(arguments[2], "w", stdout)) return 9;
    } else if (!access("task.in", R_OK) && !freopen("task.in", "r", stdin)) {
        return 9;
    }
    char line[200], word[20], text[200];
    while (fgets(line, sizeof line, stdin)) {
        word[0] = text[0] = 0;
        sscanf(line, "%19s %199[^\n]", word, text);
        long number = atol(text);
        if (!strcmp(word, "say")) puts(text);
        if (!strcmp(word, "complain")) fputs(text, stderr);
        if (!strcmp(word, "exit")) return number;
        if (!strcmp(word, "sleep")) sleep(20);
        if (!strcmp(word, "nap")) sleep(number);
        if (!strcmp(word, "stamp")) {
            struct timespec now;
            clock_gettime(CLOCK_REALTIME, &now);
            fprintf(stderr, "%ld.%ld", now.tv_sec, now.tv_nsec);
        }
        if (!strcmp(word, "socket")) socket(AF_INET, SOCK_STREAM, 0);
        if (!strcmp(word, "into") && !freopen(text, "w", stdout)) return 9;
        if (!strcmp(word, "grow") && ftruncate(1, number)) return 9;
        if (!strcmp(word, "arguments")) {
            for (int index = 1; index < count; index++) puts(arguments[index]);
        }
        if (!strcmp(word, "read")) {
            FILE *file = fopen(text, "r");
            fputs(file && fgets(line, sizeof line, file) ? line : "nothing", stdout);
        }
        if (!strcmp(word, "spin")) {
            while (clock() < number * (CLOCKS_PER_SEC / 1000)) {}
        }
        if (!strcmp(word, "fill")) {
            volatile char *block = malloc(number << 20);
            for (long place = 0; place < number << 20; place += 4096) block[place] = 1;
        }
        if (!strcmp(word, "blanks")) {
            while (number--) putchar('\n');
        }
        if (!strcmp(word, "flush")) {
            while (number--) puts("1"), fflush(stdout);
        }
        fflush(stdout);
    }
}
