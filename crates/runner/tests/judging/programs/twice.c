// A submission that is one function. The problem brings the rest.
#include "twice.h"

int twice(int number) {
    if (number < 0) goto negative;
    return FACTOR * number;
negative:
    return 0;
}
