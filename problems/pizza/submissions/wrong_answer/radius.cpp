// Takes the diameter for the radius.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <iostream>
#include <string>

int main() {
    int count;
    std::cin >> count;
    double best = 0;
    while (count--) {
        std::string shape;
        double size, price;
        std::cin >> shape >> size >> price;
        best = std::max(best, size * size * (shape == "round" ? std::acos(-1.0) : 1) / price);
    }
    std::printf("%.9f\n", best);
}
