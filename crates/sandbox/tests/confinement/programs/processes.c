/* Programs that make processes, files and output, or use time. */
#include "probe.h"
#include <pthread.h>
#include <sys/resource.h>
#include <sys/shm.h>

static const char *const TRACES[] = {"trace", "/tmp/trace", "/dev/shm/segment"};

PROGRAM(leave) {
  for (int i = 0; i < 3; i++)
    if (creat(TRACES[i], 0600) < 0)
      return 1;
  struct rlimit few = {20, 20};
  if (shmget(7, 4096, IPC_CREAT | 0600) < 0 || setrlimit(RLIMIT_NOFILE, &few))
    return 2;
  if (!fork())
    setsid(), sleep(30);
  return 0;
}

PROGRAM(find) {
  int found = 0;
  for (int i = 0; i < 3; i++)
    found += !access(TRACES[i], F_OK);
  found += shmget(7, 0, 0) >= 0;
  found += sysconf(_SC_OPEN_MAX) == 20;
  found += !kill(getpid() + 1, 0);
  return found;
}

PROGRAM(link) { return symlink(text, "output"); }
PROGRAM(fifo) { return mkfifo("output", 0600); }
PROGRAM(folder) { return mkdir("output", 0700); }
PROGRAM(sparse) { return ftruncate(creat("output", 0600), n * MIB); }

PROGRAM(rewrite) {
  int changed = pwrite(0, "X", 1, 0) > 0;
  changed += !ftruncate(0, 0);
  changed += write(open("/proc/self/fd/0", O_WRONLY), "X", 1) > 0;
  fchmod(0, 0);
  return changed;
}

static int flood(int fd, long mebibytes) {
  static char block[65536];
  for (long i = 0; i < mebibytes * 16; i++)
    if (write(fd, block, sizeof block) < 0)
      return 1;
  return 0;
}

PROGRAM(stdout) { return flood(1, n); }
PROGRAM(stderr) { return flood(2, n); }
PROGRAM(file) { return flood(creat("output", 0600), n); }

PROGRAM(files) {
  for (int i = 0; i < n; i++) {
    char name[32];
    sprintf(name, "/tmp/%d", i);
    int fd = creat(name, 0600);
    if (strchr(text, 'M'))
      flood(fd, 1);
    close(fd);
  }
  return 0;
}

PROGRAM(forks) {
  for (int i = 0; i < n; i++)
    if (!fork())
      return sleep(30);
  return sleep(30);
}

PROGRAM(zombies) {
  for (int i = 0; i < n; i++) {
    if (!fork())
      return 0;
    usleep(1000);
  }
  return sleep(30);
}

PROGRAM(succession) {
  for (int i = 0; i < n; i++) {
    if (!fork())
      return 0;
    wait(NULL);
  }
  return 0;
}

/* With SIGCHLD ignored, the children's time is in nobody's rusage. */
PROGRAM(busy_children) {
  signal(SIGCHLD, SIG_IGN);
  for (int i = 0; i < 3; i++)
    if (!fork())
      return spin_for(n), 0;
  wait(NULL);
  return 0;
}

static void *spin_thread(void *time) { return spin_for((long)time), NULL; }

PROGRAM(busy_threads) {
  pthread_t threads[3];
  for (int i = 0; i < 3; i++)
    pthread_create(&threads[i], NULL, spin_thread, (void *)n);
  for (int i = 0; i < 3; i++)
    pthread_join(threads[i], NULL);
  return 0;
}

PROGRAM(spin) { return spin_for(n), 0; }
PROGRAM(spin_until) { return spin_for(n - used_microseconds() / 1000), 0; }
PROGRAM(sleep) { return usleep(n * 1000); }
PROGRAM(stop) { return raise(SIGSTOP); }
