/* Chooses a program by its name, and holds the simplest programs. */
#include "probe.h"

static const char *names[100];
static Program *programs[100];
static int count;

void add_program(const char *name, Program *program) {
  names[count] = name;
  programs[count++] = program;
}

int main(int argc, char **argv) {
  const char *text = argc > 2 ? argv[2] : "";
  for (int i = 0; i < count; i++)
    if (!strcmp(names[i], argv[1]))
      return programs[i](text, atol(text));
  return 99;
}

PROGRAM(exit) { return n; }
PROGRAM(abort) { abort(); }
PROGRAM(crash) { return *(volatile int *)n; }

PROGRAM(copy) {
  static char block[65536];
  for (long length; (length = read(0, block, sizeof block)) > 0;)
    if (write(1, block, length) != length)
      return 1;
  return 0;
}
