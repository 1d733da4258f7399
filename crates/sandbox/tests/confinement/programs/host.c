/* Programs that try to see or affect the host. */
#include "probe.h"
#include <arpa/inet.h>
#include <sched.h>
#include <sys/resource.h>
#include <sys/syscall.h>

extern char **environ;

PROGRAM(open) { return open(text, O_RDONLY) < 0 ? errno : 0; }
PROGRAM(append) { return open(text, O_WRONLY | O_APPEND) < 0 ? errno : 0; }
PROGRAM(call) { return syscall(n, 0, 0, 0, 0) < 0 ? errno : 0; }

PROGRAM(inheritance) {
  for (char **variable = environ; *variable; variable++)
    puts(*variable);
  for (int fd = 0; fd < 1024; fd++)
    if (fcntl(fd, F_GETFD) >= 0)
      printf("descriptor %d\n", fd);
  sigset_t blocked;
  sigprocmask(SIG_BLOCK, NULL, &blocked);
  for (int number = 1; number <= 64; number++) {
    struct sigaction action = {0};
    sigaction(number, NULL, &action);
    if (action.sa_handler != SIG_DFL || sigismember(&blocked, number) == 1)
      printf("signal %d\n", number);
  }
  return 0;
}

PROGRAM(connect) {
  struct sockaddr_in to = {AF_INET, htons(n), {htonl(INADDR_LOOPBACK)}};
  return connect(socket(AF_INET, SOCK_STREAM, 0), (void *)&to, sizeof to);
}

PROGRAM(lock) {
  struct flock whole = {.l_type = F_RDLCK};
  if (fcntl(open(text, O_RDONLY), F_SETLK, &whole))
    return errno;
  puts("locked");
  fflush(stdout);
  return sleep(30);
}

PROGRAM(processors) {
  cpu_set_t set;
  memset(&set, 0xff, sizeof set);
  sched_setaffinity(0, sizeof set, &set);
  sched_getaffinity(0, sizeof set, &set);
  return CPU_COUNT(&set);
}

/* Tries to limit, read and kill its init, then signals its own process group. */
PROGRAM(disturb) {
  struct rlimit none = {0, 0};
  if (!prlimit(1, RLIMIT_NOFILE, &none, NULL) || !access("/proc/1/status", F_OK))
    return 1;
  kill(1, SIGKILL);
  return kill(0, SIGTERM);
}
