// The backslash makes the next line part of this comment. \
#include <bits/stdc++.h>
int main() { return std::vector<int>().size(); }
