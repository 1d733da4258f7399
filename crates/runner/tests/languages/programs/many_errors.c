#define TEN(x) x x x x x x x x x x

int main(void) { TEN(TEN(TEN("text" * 2;))) }
