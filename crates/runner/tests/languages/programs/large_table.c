#include <stdio.h>

/* One initial value puts all 100 MiB in the program's file. */
int table[25 << 20] = {[7] = 1};

int main(void) {
  int at;
  if (scanf("%d", &at) == 1)
    printf("%d\n", table[at]);
}
