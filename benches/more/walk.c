// A map with tuple keys: counts how often a random walk of n steps visits each square.
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

enum { SIZE = 300 };

static int64_t seed = 1;

static int64_t random_below(int64_t bound) {
    seed = seed * 48271 % 2147483647;
    return seed % bound;
}

// Linear probing, at most half full; the capacity is a power of two. A free slot has no count.
typedef struct { int64_t x, y, count; } Slot;
typedef struct { Slot *slots; uint64_t capacity, len; } Map;

static Slot *find(const Map *map, int64_t x, int64_t y) {
    uint64_t mask = map->capacity - 1;
    uint64_t hash = (x * 0x9E3779B97F4A7C15u + y) * 0x9E3779B97F4A7C15u >> 32;
    for (uint64_t i = hash & mask;; i = (i + 1) & mask) {
        Slot *slot = &map->slots[i];
        if (!slot->count || (slot->x == x && slot->y == y)) return slot;
    }
}

static void grow(Map *map) {
    Map old = *map;
    map->capacity *= 2;
    map->slots = calloc(map->capacity, sizeof(Slot));
    for (Slot *slot = old.slots; slot < old.slots + old.capacity; slot++)
        if (slot->count) *find(map, slot->x, slot->y) = *slot;
    free(old.slots);
}

int main(int argc, char **argv) {
    if (argc != 2) return 2;
    int64_t n = atoll(argv[1]), x = 0, y = 0, checksum = 0;
    Map visits = {calloc(16, sizeof(Slot)), 16, 0};
    for (int64_t i = 0; i < n; i++) {
        x = (x + random_below(7) + SIZE - 3) % SIZE;
        y = (y + random_below(7) + SIZE - 3) % SIZE;
        Slot *slot = find(&visits, x, y);
        if (slot->count++) continue;
        slot->x = x, slot->y = y;
        if (++visits.len * 2 > visits.capacity) grow(&visits);
    }
    for (Slot *s = visits.slots; s < visits.slots + visits.capacity; s++)
        checksum += (s->x + 2 * s->y) * s->count;
    printf("squares %" PRIu64 " checksum %" PRId64 "\n", visits.len, checksum);
    return 0;
}
