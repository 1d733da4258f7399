#include <iostream>
#include <vector>

static long descend(long depth) {
    volatile char frame[512];
    frame[depth % 512] = 1;
    if (depth <= 0) return 0;
    long below = descend(depth - 1);
    return below + frame[depth % 512];
}

int main() {
    long a, b, depth, pages = 0;
    std::size_t mebibytes;
    if (!(std::cin >> a >> b >> depth >> mebibytes)) return 1;
    std::vector<char> held(mebibytes << 20, 1);
    for (std::size_t at = 0; at < held.size(); at += 4096) pages += held[at];
    std::cout << a + b + descend(depth) + pages / 256 << '\n';
}
