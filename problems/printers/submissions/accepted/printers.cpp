#include <iostream>
#include <vector>

int main() {
    long long count, copies;
    std::cin >> count >> copies;
    std::vector<long long> seconds(count);
    for (auto &each : seconds) std::cin >> each;

    long long too_soon = 0, enough = seconds[0] * copies;
    while (enough - too_soon > 1) {
        long long middle = too_soon + (enough - too_soon) / 2, made = 0;
        // Stopping early keeps the sum within 64 bits.
        for (auto each : seconds)
            if ((made += middle / each) >= copies) break;
        (made >= copies ? enough : too_soon) = middle;
    }
    std::cout << enough << '\n';
}
