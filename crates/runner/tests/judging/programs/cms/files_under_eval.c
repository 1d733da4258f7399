// Doubles a number, through the files that CMS names. It fails unless EVAL is defined.
#include <stdio.h>

int main(void) {
#ifdef EVAL
  long number;
  if (!freopen("input.txt", "r", stdin) || !freopen("output.txt", "w", stdout))
    return 1;
  if (scanf("%ld", &number) == 1)
    printf("%ld\n", 2 * number);
#endif
}
