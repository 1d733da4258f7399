/* Interactors, and solutions that ask them questions. */
#include "probe.h"

/* An interactor: accepts with 42, rejects with 43. It answers `n` questions. */
PROGRAM(judge) {
  long question;
  for (long i = 0; i < n; i++) {
    if (scanf("%ld", &question) != 1 || question < 0)
      return 43;
    printf("%ld\n", question + 1);
    fflush(stdout);
  }
  return 42;
}

/* An interactor that writes a lot and reads nothing. */
PROGRAM(write_first) {
  for (int i = 0; i < 100000; i++)
    puts("listen");
  return 43;
}

/* Asks `n` questions, and crashes if an answer does not come. */
static int ask(long first, long count, int flush) {
  for (long i = 0, answer; i < count; i++) {
    printf("%ld\n", first + i);
    if (flush)
      fflush(stdout);
    if (read(0, &answer, sizeof answer) <= 0)
      abort();
  }
  return 0;
}

PROGRAM(ask) { return ask(0, n, 1); }
PROGRAM(ask_wrongly) { return ask(-1, 1, 1); }
PROGRAM(ask_unflushed) { return ask(0, 1, 0); }
