// A map that loses keys as fast as it gains them: n requests to a cache that evicts its oldest key.
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

enum { ROOM = 5000, BUCKETS = 8192 };

static int64_t seed = 1;

static int64_t random_below(int64_t bound) {
    seed = seed * 48271 % 2147483647;
    return seed % bound;
}

// A table with chaining, whose entries also form a queue by age.
typedef struct Entry { int64_t key, value; struct Entry *next, *younger; } Entry;
static Entry *buckets[BUCKETS];

static Entry **find(int64_t key) {
    Entry **link = &buckets[(key * 0x9E3779B97F4A7C15u >> 32) % BUCKETS];
    while (*link && (*link)->key != key) link = &(*link)->next;
    return link;
}

int main(int argc, char **argv) {
    if (argc != 2) return 2;
    int64_t n = atoll(argv[1]), len = 0, hits = 0, checksum = 0;
    Entry *oldest = NULL, **end = &oldest;
    for (int64_t request = 0; request < n; request++) {
        int64_t key = random_below(1 + random_below(30000));
        Entry *entry = *find(key);
        if (entry) {
            hits++;
            checksum += entry->value;
            continue;
        }
        if (len == ROOM) {
            Entry *evicted = oldest;
            *find(evicted->key) = evicted->next;
            oldest = evicted->younger;
            free(evicted);
            len--;
        }
        entry = malloc(sizeof *entry);
        *entry = (Entry){key, request, NULL, NULL};
        *find(key) = *end = entry;
        end = &entry->younger;
        len++;
    }
    printf("hits %" PRId64 " checksum %" PRId64 "\n", hits, checksum);
    return 0;
}
