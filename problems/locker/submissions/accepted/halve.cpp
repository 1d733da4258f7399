#include <iostream>
#include <string>

int main() {
    int low = 1, high;
    std::cin >> high;
    for (std::string reply; reply != "open";) {
        int guess = low + (high - low) / 2;
        std::cout << guess << std::endl;
        if (!(std::cin >> reply)) break;
        if (reply == "higher") low = guess + 1;
        else high = guess - 1;
    }
}
