#include <stdio.h>
#include <stdlib.h>

#include "relay.h"

void show(bool b, char c, short s, int i, long long l, float f, double d) {
  printf("%d %c %d %d %lld %.2f %.2f\n", b, c, s, i, l, f, d);
}

void showAll(int n, bool b[], char c[], short s[], long long l[], float f[], double d[],
             int pairs[][2], int last) {
  for (int i = 0; i < n; i++)
    show(b[i], c[i], s[i], pairs[i][0] - pairs[i][1], l[i], f[i], d[i]);
  printf("%d\n", last);
}

int down(int depth) { return depth ? up(depth - 1) + 1 : 0; }
char letter(void) { return 'q'; }
void finish(void) { exit(0); }

int main(int count_of_arguments, char **arguments) {
  static int items[100000];
  int n, pairs[][2] = {{9, 2}, {1, 4}};
  bool b[] = {false, true};
  char c[] = "xy";
  short s[] = {-1, 2};
  long long l[] = {-5000000000, 6};
  float f[] = {0.5, 1.5};
  double d[] = {2.25, -3};
  if (scanf("%d", &n) != 1 || count_of_arguments != 3)
    return 1;
  puts(arguments[1]);
  values(true, 'a', -300, -70000, 1LL << 60, 0.25, -1.5);
  arrays(2, b, c, s, l, f, d, pairs, 7);
  arrays(0, b, c, s, l, f, d, pairs, 8);
  for (int i = 0; i < n; i++)
    items[i] = i;
  printf("%lld %d %c %.2f %d\n", total(n, items), isOdd(3), again(), half(5), up(20));
  count();
  printf("%d %d\n", count(), countToo());
  stop();
  puts("not reached");
}
