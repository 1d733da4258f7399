#include <bits/stdc++.h>

static long recurse(long depth) {
  volatile char frame[100];
  frame[0] = 1;
  return depth ? recurse(depth - 1) + frame[0] : 0;
}

std::vector<char> held;

int main() {
  std::string task;
  long n;
  std::cin >> task >> n;
  if (task == "crash")
    throw std::runtime_error("on purpose");
  for (volatile bool spins = task == "spin"; spins;)
    ;
  if (task == "flood")
    for (long i = 0; i < n; i++)
      std::cout << std::string(1023, ' ') << '\n';
  if (task == "hold")
    held.assign(n << 20, 1);
  std::thread([&] { n = task == "recurse" ? recurse(n) : n; }).join();
  std::cout << n << '\n';
}
