// Tries every walk that does not cross itself.
#include <stdio.h>

static char plan[102][103];
static int best[102][103];

static void walk(int r, int c, int seconds) {
    if (plan[r][c] != '.') return;
    if (!best[r][c] || seconds < best[r][c]) best[r][c] = seconds;
    plan[r][c] = '#';
    for (int step = -1; step <= 1; step += 2) {
        walk(r + step, c, seconds + 1);
        walk(r, c + step, seconds + 1);
    }
    plan[r][c] = '.';
}

int main(void) {
    int rows, columns, last = 0;
    if (scanf("%d %d", &rows, &columns) != 2) return 1;
    for (int r = 1; r <= rows; r++)
        if (scanf("%100s", plan[r] + 1) != 1) return 1;
    for (int r = 1; r <= rows; r++)
        for (int c = 1; c <= columns; c++)
            for (int step = -1; step <= 1 && plan[r][c] == 'E'; step += 2) {
                walk(r + step, c, 1);
                walk(r, c + step, 1);
            }
    for (int r = 1; r <= rows; r++)
        for (int c = 1; c <= columns; c++) {
            if (plan[r][c] != '.') continue;
            if (!best[r][c]) return puts("trapped") < 0;
            if (best[r][c] > last) last = best[r][c];
        }
    printf("%d\n", last);
    return 0;
}
