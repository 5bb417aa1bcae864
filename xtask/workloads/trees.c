#include <stdio.h>
#include <stdlib.h>

typedef struct Tree {
    struct Tree *left, *right;
} Tree;

static Tree *grow(double depth) {
    Tree *tree = malloc(sizeof *tree);
    tree->left = depth == 0 ? NULL : grow(depth - 1);
    tree->right = depth == 0 ? NULL : grow(depth - 1);
    return tree;
}

static double count(const Tree *tree) {
    return tree->left ? 1 + count(tree->left) + count(tree->right) : 1;
}

static void release(Tree *tree) {
    if (tree->left) {
        release(tree->left);
        release(tree->right);
    }
    free(tree);
}

int main(void) {
    Tree *kept = grow(17);
    for (int depth = 4; depth <= 16; depth += 2) {
        double nodes = 0;
        for (int round = 0; round < 1 << (20 - depth); round++) {
            Tree *tree = grow(depth);
            nodes += count(tree);
            release(tree);
        }
        printf("depth %d: %.0f\n", depth, nodes);
    }
    printf("kept: %.0f\n", count(kept));
    release(kept);
}
