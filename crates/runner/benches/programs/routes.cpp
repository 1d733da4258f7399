#include <bits/stdc++.h>
using namespace std;

int main() {
  ios::sync_with_stdio(false);
  int n, m;
  cin >> n >> m;
  vector<vector<pair<int, int>>> roads(n);
  while (m--) {
    int from, to, length;
    cin >> from >> to >> length;
    roads[from].emplace_back(to, length);
  }
  vector<long long> best(n, LLONG_MAX);
  priority_queue<pair<long long, int>> open;
  open.emplace(best[0] = 0, 0);
  while (!open.empty()) {
    auto [minus, at] = open.top();
    open.pop();
    if (-minus > best[at]) continue;
    for (auto [to, length] : roads[at])
      if (best[at] + length < best[to]) open.emplace(-(best[to] = best[at] + length), to);
  }
  sort(best.begin(), best.end());
  cout << best[n / 2] << '\n';
}
