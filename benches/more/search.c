// Old objects that are given new ones: n times, counts a random key in a search tree that changes in place.
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct Node { int64_t key, count; struct Node *left, *right; } Node;

static int64_t seed = 1;

static int64_t random_below(int64_t bound) {
    seed = seed * 48271 % 2147483647;
    return seed % bound;
}

static Node *insert(Node *node, int64_t key) {
    if (!node) {
        node = malloc(sizeof *node);
        *node = (Node){key, 1, NULL, NULL};
    } else if (key < node->key) {
        node->left = insert(node->left, key);
    } else if (key > node->key) {
        node->right = insert(node->right, key);
    } else {
        node->count++;
    }
    return node;
}

static int64_t weight(const Node *node, int64_t depth) {
    if (!node) return 0;
    return weight(node->left, depth + 1) + node->count * depth + weight(node->right, depth + 1);
}

int main(int argc, char **argv) {
    if (argc != 2) return 2;
    int64_t n = atoll(argv[1]);
    Node *tree = NULL;
    for (int64_t i = 0; i < n; i++) tree = insert(tree, random_below(n / 4));
    printf("weight %" PRId64 "\n", weight(tree, 1));
    return 0;
}
