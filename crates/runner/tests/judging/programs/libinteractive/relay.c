#include <stdio.h>

#include "relay.h"

/* Names that the C library has too. */
int read, write, open;

void values(bool b, char c, short s, int i, long long l, float f, double d) {
  puts("a stray line");
  show(b, c, s, i, l, f, d);
}

void arrays(int n, bool b[], char c[], short s[], long long l[], float f[], double d[],
            int pairs[][2], int last) {
  showAll(n, b, c, s, l, f, d, pairs, last);
}

long long total(int n, int items[]) {
  long long sum = 0;
  while (n--)
    sum += items[n];
  return sum;
}

bool isOdd(short s) { return s % 2; }
char again(void) { return letter(); }
float half(double d) { return d / 2; }
int count(void) { return ++read; }
int up(int depth) { return down(depth) + 1; }
int countToo(void) { return ++read; }
void stop(void) { finish(); }
