#include <stdio.h>

int main(void) {
    unsigned long state = 1;
    for (long step = 0; step < 100000000; step++) state = state * 6364136223846793005UL + (state >> 33);
    printf("%lu\n", state);
}
