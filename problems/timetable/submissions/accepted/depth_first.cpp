#include <iostream>
#include <vector>

enum State { unseen, open, placed };

static std::vector<int> earlier[1001], order;
static State state[1001];

static bool place(int lesson) {
    if (state[lesson] != unseen) return state[lesson] == placed;
    state[lesson] = open;
    for (int needed : earlier[lesson])
        if (!place(needed)) return false;
    state[lesson] = placed;
    order.push_back(lesson);
    return true;
}

int main() {
    int lessons, rules;
    std::cin >> lessons >> rules;
    for (int first, second; rules-- && std::cin >> first >> second;) earlier[second].push_back(first);
    for (int lesson = lessons; lesson >= 1; lesson--)
        if (!place(lesson)) {
            std::cout << "impossible\n";
            return 0;
        }
    for (int lesson : order) std::cout << lesson << '\n';
}
