/* Programs that use memory in different ways. */
#include "probe.h"
#include <pthread.h>
#include <sys/prctl.h>
#include <sys/shm.h>

static char fixed[128 * MIB];

PROGRAM(heap) { return touch(malloc(n * MIB), n * MIB), 0; }
PROGRAM(fixed) { return touch(fixed, n * MIB), 0; }

PROGRAM(spike) {
  char *bytes = malloc(n * MIB);
  touch(bytes, n * MIB);
  free(bytes);
  return 0;
}

static long recurse(long depth) {
  volatile char frame[1000];
  frame[0] = 0;
  return depth ? recurse(depth - 1) + frame[0] : 0;
}

PROGRAM(stack) { return recurse(n * 1024); }

PROGRAM(frame) {
  char local[n * MIB];
  return touch(local, sizeof local), 0;
}

static void *use_stack(void *depth) { return (void *)recurse((long)depth); }

PROGRAM(threads) {
  pthread_t threads[n];
  for (int i = 0; i < n; i++)
    if (pthread_create(&threads[i], NULL, use_stack, (void *)8192))
      return 1;
  for (int i = 0; i < n; i++)
    pthread_join(threads[i], NULL);
  return 0;
}

static void *grow_later(void *size) {
  usleep(50000);
  touch(malloc((long)size), (long)size);
  sleep(30);
  return NULL;
}

PROGRAM(orphan_thread) {
  pthread_t thread;
  pthread_create(&thread, NULL, grow_later, (void *)(n * MIB));
  pthread_exit(NULL);
}

PROGRAM(shared) {
  int access = PROT_READ | PROT_WRITE;
  touch(mmap(0, n * MIB, access, MAP_SHARED | MAP_ANONYMOUS, -1, 0), n * MIB);
  return 0;
}

/* Writes one byte in every 2 MiB of `n` MiB, after asking for huge pages. */
PROGRAM(scattered) {
  char *bytes = malloc(n * MIB);
  madvise((void *)((long)bytes & -4096), n * MIB, MADV_HUGEPAGE);
  for (long at = 0; at < n * MIB; at += 2 * MIB)
    touch(bytes + at, 1);
  return 0;
}

/* Takes `n` MiB in page tables alone, by reading far-apart pages that hold nothing. */
PROGRAM(page_tables) {
  long length = n * 512 * MIB, sum = 0;
  volatile char *bytes = mmap(0, length, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  for (long at = 0; at < length; at += 2 * MIB)
    sum += bytes[at];
  return sum;
}

PROGRAM(segments) {
  for (int i = 0; i < n; i++) {
    char *bytes = shmat(shmget(IPC_PRIVATE, MIB, 0600), 0, 0);
    touch(bytes, MIB);
    shmdt(bytes);
  }
  return 0;
}

/* Four processes, each with `n` MiB of its own, that try to hide from /proc. */
PROGRAM(spread) {
  prctl(PR_SET_DUMPABLE, 0);
  fork(), fork();
  touch(malloc(n * MIB), n * MIB);
  return sleep(30);
}

/* Four processes that share the same `n` MiB. */
PROGRAM(inherit) {
  touch(malloc(n * MIB), n * MIB);
  fork(), fork();
  usleep(100000);
  while (wait(NULL) > 0)
    ;
  return 0;
}

PROGRAM(map_input) {
  struct stat input;
  fstat(0, &input);
  volatile char *bytes = mmap(0, input.st_size, PROT_READ, MAP_PRIVATE, 0, 0);
  for (long at = 0; at < input.st_size; at += 4096)
    n += bytes[at];
  return n;
}
