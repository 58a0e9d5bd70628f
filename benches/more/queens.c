// A recursive nested function with captures: the ways to place n queens.
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct { int64_t n, solutions, placed; bool *columns, *rising, *falling; } Board;

static void place(Board *b, int64_t row) {
    if (row == b->n) {
        b->solutions++;
        return;
    }
    for (int64_t column = 0; column < b->n; column++) {
        int64_t up = row + column, down = row - column + b->n;
        if (b->columns[column] || b->rising[up] || b->falling[down]) continue;
        b->columns[column] = b->rising[up] = b->falling[down] = true;
        b->placed++;
        place(b, row + 1);
        b->columns[column] = b->rising[up] = b->falling[down] = false;
    }
}

int main(int argc, char **argv) {
    if (argc != 2) return 2;
    int64_t n = atoll(argv[1]);
    Board board = {n, 0, 0, calloc(n, 1), calloc(2 * n, 1), calloc(2 * n, 1)};
    place(&board, 0);
    printf("solutions %" PRId64 " placed %" PRId64 "\n", board.solutions, board.placed);
    return 0;
}
