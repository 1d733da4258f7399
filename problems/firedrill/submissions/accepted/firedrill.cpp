#include <iostream>
#include <queue>
#include <string>
#include <tuple>
#include <vector>

int main() {
    int rows, columns, inside = 0, last = 0;
    std::cin >> rows >> columns;
    std::vector<std::string> plan(rows);
    std::queue<std::tuple<int, int, int>> wave;
    for (int r = 0; r < rows; r++) {
        std::cin >> plan[r];
        for (int c = 0; c < columns; c++) {
            if (plan[r][c] == 'E') wave.emplace(r, c, 0);
            if (plan[r][c] == '.') inside++;
        }
    }
    auto reach = [&](int r, int c, int seconds) {
        if (r < 0 || r >= rows || c < 0 || c >= columns || plan[r][c] != '.') return;
        plan[r][c] = '#';
        inside--;
        last = seconds;
        wave.emplace(r, c, seconds);
    };
    for (; !wave.empty(); wave.pop()) {
        auto [r, c, seconds] = wave.front();
        for (int step : {-1, 1}) {
            reach(r + step, c, seconds + 1);
            reach(r, c + step, seconds + 1);
        }
    }
    std::cout << (inside ? "trapped" : std::to_string(last)) << '\n';
}
