#include <cstdio>

#ifdef UNDEFINED
extern char table[];
#else
char table[3000000000];
#endif

int main() { return table[std::getchar()]; }
