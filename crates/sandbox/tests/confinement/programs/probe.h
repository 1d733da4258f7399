/* Small, bounded programs for the sandbox's tests. The first argument names one. */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define MIB (1024L * 1024)

/* `text` is the second argument, and `n` is its value as a number. */
typedef int Program(const char *text, long n);
void add_program(const char *name, Program *program);

#define PROGRAM(name)                                                          \
  static Program run_##name;                                                   \
  __attribute__((constructor)) static void add_##name(void) {                  \
    add_program(#name, run_##name);                                            \
  }                                                                            \
  static int run_##name(const char *text, long n)

static inline void touch(volatile char *bytes, long length) {
  for (long at = 0; at < length; at += 4096)
    bytes[at] = 1;
}

static inline long used_microseconds(void) {
  struct timespec used;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
  return used.tv_sec * 1000000 + used.tv_nsec / 1000;
}

/* Counts from the call, because the clock includes the launcher's time, which is not charged. */
static inline void spin_for(long milliseconds) {
  long end = used_microseconds() + milliseconds * 1000;
  while (used_microseconds() < end)
    for (volatile int i = 0; i < 20000; i++)
      ;
}
