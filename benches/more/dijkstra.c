// A binary heap of two-field structs: the cheapest way across an n by n field of random costs.
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct { int64_t cost, square; } Visit;
typedef struct { Visit *items; int64_t len, capacity; } Heap;

static int64_t seed = 1;

static int64_t random_below(int64_t bound) {
    seed = seed * 48271 % 2147483647;
    return seed % bound;
}

static void swap(Heap *heap, int64_t i, int64_t j) {
    Visit held = heap->items[i];
    heap->items[i] = heap->items[j];
    heap->items[j] = held;
}

static void add(Heap *heap, Visit visit) {
    if (heap->len == heap->capacity) {
        heap->capacity = 2 * heap->capacity + 4;
        heap->items = realloc(heap->items, heap->capacity * sizeof(Visit));
    }
    int64_t at = heap->len++;
    heap->items[at] = visit;
    while (at > 0 && heap->items[(at - 1) / 2].cost > heap->items[at].cost) {
        swap(heap, at, (at - 1) / 2);
        at = (at - 1) / 2;
    }
}

static Visit take_cheapest(Heap *heap) {
    swap(heap, 0, heap->len - 1);
    Visit cheapest = heap->items[--heap->len];
    int64_t at = 0;
    while (2 * at + 1 < heap->len) {
        int64_t child = 2 * at + 1;
        if (child + 1 < heap->len && heap->items[child + 1].cost < heap->items[child].cost) child++;
        if (heap->items[at].cost <= heap->items[child].cost) break;
        swap(heap, at, child);
        at = child;
    }
    return cheapest;
}

int main(int argc, char **argv) {
    static const int64_t STEPS[4][2] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    if (argc != 2) return 2;
    int64_t n = atoll(argv[1]), total = 0;
    int64_t *costs = malloc(n * n * sizeof *costs), *best = malloc(n * n * sizeof *best);
    for (int64_t i = 0; i < n * n; i++) costs[i] = 1 + random_below(100), best[i] = 1000000000;
    Heap heap = {0};
    add(&heap, (Visit){0, 0});
    best[0] = 0;
    while (heap.len > 0) {
        Visit visit = take_cheapest(&heap);
        if (visit.cost > best[visit.square]) continue;
        int64_t row = visit.square / n, column = visit.square % n;
        for (int step = 0; step < 4; step++) {
            int64_t r = row + STEPS[step][0], c = column + STEPS[step][1];
            if (r < 0 || r >= n || c < 0 || c >= n) continue;
            int64_t square = r * n + c, cost = visit.cost + costs[square];
            if (cost < best[square]) {
                best[square] = cost;
                add(&heap, (Visit){cost, square});
            }
        }
    }
    for (int64_t i = 0; i < n * n; i++) total += best[i];
    printf("corner %" PRId64 " total %" PRId64 "\n", best[n * n - 1], total);
    return 0;
}
