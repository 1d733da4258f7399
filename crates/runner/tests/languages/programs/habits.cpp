#include <bits/stdc++.h>
#include <pwd.h>
#include <sys/resource.h>
#include <unistd.h>

int depth(int n) {
  volatile int frame[8] = {n};
  return n ? depth(n - 1) + 1 + frame[1] : 0;
}

int main(int count, char **words) {
  std::string task = "restarted";
  if (count == 1) std::cin >> task;
  rlimit unlimited = {RLIM_INFINITY, RLIM_INFINITY};
  if (task.ends_with("stack") || task == "restart") assert(setrlimit(RLIMIT_STACK, &unlimited) == 0);
  if (task == "restart") execl(words[0], words[0], "again", nullptr);
  if (task == "unlimited_stack" || task == "restarted") std::cout << depth(50000);
  if (task == "endless_on_unlimited_stack") depth(-1);
  if (task == "recursion_in_thread") std::thread([] { std::cout << depth(50000); }).join();
  if (task == "user") std::cout << getpwuid(getuid())->pw_name;
  if (task == "says_memory") throw std::runtime_error("std::bad_alloc");
  if (task == "huge") std::thread([&] { std::cout << std::vector<char>(task.size() << 60).size(); }).join();
}
