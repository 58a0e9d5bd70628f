// Strings cut up and sorted: writes n lines of a ledger, reads them back, and sorts them by name.
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct { char *name; int64_t amount; } Payment;

static int64_t seed = 1;

static int64_t random_below(int64_t bound) {
    seed = seed * 48271 % 2147483647;
    return seed % bound;
}

static int compare(const void *left, const void *right) {
    const Payment *a = left, *b = right;
    int order = strcmp(a->name, b->name);
    return order ? order : (a->amount > b->amount) - (a->amount < b->amount);
}

int main(int argc, char **argv) {
    if (argc != 2) return 2;
    int64_t n = atoll(argv[1]), checksum = 0;
    char *text = malloc(16 * n + 1), *at = text;
    for (int64_t line = 0; line < n; line++) {
        for (int64_t left = 3 + random_below(6); left > 0; left--) *at++ = 'a' + random_below(26);
        at += sprintf(at, ",%" PRId64 "\n", random_below(100000));
    }
    Payment *payments = malloc(n * sizeof *payments);
    at = text;
    for (int64_t line = 0; line < n; line++) {
        char *comma = strchr(at, ',');
        payments[line].name = strndup(at, comma - at);
        payments[line].amount = strtoll(comma + 1, &at, 10);
        at++;
    }
    qsort(payments, n, sizeof *payments, compare);
    for (int64_t i = 0; i < n; i++) checksum = (checksum * 31 + payments[i].amount) % 1000000007;
    printf("first %s checksum %" PRId64 "\n", payments[0].name, checksum);
    return 0;
}
