#define comp_ellint_3l 1
#include <bits/stdc++.h>
int main() {}
