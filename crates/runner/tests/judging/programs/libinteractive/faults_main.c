/* The test is what Main does, and the letter that tells the solution what to do. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "faults.h"

void work(void) {
  for (clock_t end = clock() + CLOCKS_PER_SEC / 1000; clock() < end;) {
  }
}

void take(int n, int items[]) {}

int main(void) {
  char own[16], how;
  if (scanf("%15s %c", own, &how) != 2)
    return 2;
  while (!strcmp(own, "spin"))
    work();
  if (!strcmp(own, "leave")) {
    puts("1");
    leave();
  }
  int result = act(how);
  if (!strcmp(own, "crash"))
    abort();
  printf("%f\n", result / 100.0);
  return !strcmp(own, "fail");
}
