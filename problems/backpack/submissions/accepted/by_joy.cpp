#include <algorithm>
#include <iostream>
#include <vector>

int main() {
    long long things, capacity;
    std::cin >> things >> capacity;
    int most = 100 * things;
    std::vector<long long> lightest(most + 1, capacity + 1);
    lightest[0] = 0;
    for (int weight, joy; things-- && std::cin >> weight >> joy;)
        for (int total = most; total >= joy; total--)
            lightest[total] = std::min(lightest[total], lightest[total - joy] + weight);
    while (lightest[most] > capacity) most--;
    std::cout << most << '\n';
}
