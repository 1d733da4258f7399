#include "twice.h"

int twice(int number) { return number < 10 ? 2 * number : 0; }
