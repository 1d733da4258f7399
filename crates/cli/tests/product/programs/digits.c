#include <stdio.h>
#include <string.h>

int main(void) {
    char digits[64];
    scanf("%63s", digits);
    int carry = 0;
    for (int i = strlen(digits) - 1; i >= 0; i--) {
        int sum = (digits[i] - '0') * 2 + carry;
        digits[i] = sum % 10 + '0';
        carry = sum / 10;
    }
    if (carry)
        putchar('1');
    puts(digits);
    return 0;
}
