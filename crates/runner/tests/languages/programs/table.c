/* Reads what to do and a number. The other languages' tables do the same. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static long recurse(long depth) {
  volatile char frame[100];
  frame[0] = 1;
  return depth ? recurse(depth - 1) + frame[0] : 0;
}

int main(void) {
  char task[16];
  long n;
  if (scanf("%15s %ld", task, &n) != 2 || !strcmp(task, "crash"))
    abort();
  for (volatile int spins = !strcmp(task, "spin"); spins;)
    ;
  if (!strcmp(task, "flood"))
    for (long i = 0; i < n; i++)
      printf("%1023s\n", "");
  if (!strcmp(task, "hold")) {
    volatile char *bytes = malloc(n << 20);
    for (long at = 0; at < n << 20; at += 4096)
      bytes[at] = 1;
  }
  printf("%ld\n", strcmp(task, "recurse") ? n : recurse(n));
}
