// Puts 32 MiB of spaces before its number, in the message of manager.c.
#include <stdio.h>

#include "steps.h"

long encode(long number) {
  for (int count = 0; count < 32; count++)
    fprintf(message, "%*s", 1 << 20, "");
  return number;
}

long decode(long number) { return 2 * number; }
