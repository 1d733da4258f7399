#define vector 1
#include <bits/stdc++.h>
int main() {}
