#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "faults.h"

void leave(void) { exit(0); }

int act(char how) {
  int items[3] = {0};
  unsigned negative_length[] = {2, -1u};
  switch (how) {
  case 'h':
    return 50;
  case 'p':
    puts("1");
    return 0;
  case 'i':
    return getchar() == EOF ? 100 : 0;
  case 'c':
    abort();
  case 'e':
    exit(0);
  case 's':
    for (volatile int spins = 0;; spins++) {
    }
  case 'w':
    for (;;)
      work();
  case 'o':
    for (;;)
      puts("a stray line");
  case 'r':
    take(3, items);
    break;
  case 'n':
    take(-1, items);
    break;
  case 'g':
    return write(11, "garbage!", 8);
  case 'l':
    return write(11, negative_length, sizeof negative_length);
  }
  return 100;
}
