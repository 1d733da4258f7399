// Plays the lock. A test holds the highest code and the true one.
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

enum { ACCEPTED = 42, REJECTED = 43, MAX_TRIES = 30 };

static int reject(const char *feedback_folder, const char *reason) {
    char path[4096];
    snprintf(path, sizeof path, "%s/judgemessage.txt", feedback_folder);
    FILE *message = fopen(path, "w");
    return message && fputs(reason, message) >= 0 ? REJECTED : EXIT_FAILURE;
}

int main(int argc, char **argv) {
    // A solution that stops listening must not bring the lock down with it.
    signal(SIGPIPE, SIG_IGN);
    long highest, code;
    FILE *input = argc >= 4 ? fopen(argv[1], "r") : NULL;
    if (!input || fscanf(input, "%ld %ld", &highest, &code) != 2) return EXIT_FAILURE;

    printf("%ld\n", highest);
    fflush(stdout);
    for (int tries = 0; tries < MAX_TRIES; tries++) {
        char word[32], *end;
        if (scanf("%31s", word) != 1) return reject(argv[3], "The solution gave up.");
        long guess = strtol(word, &end, 10);
        if (*end || guess < 1 || guess > highest) return reject(argv[3], "A try is out of range.");
        puts(guess == code ? "open" : guess < code ? "higher" : "lower");
        fflush(stdout);
        if (guess != code) continue;
        return scanf("%31s", word) == 1 ? reject(argv[3], "Output after the end.") : ACCEPTED;
    }
    return reject(argv[3], "The lock jammed after 30 tries.");
}
