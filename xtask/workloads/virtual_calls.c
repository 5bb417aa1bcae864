#include <stdio.h>
#include <stdlib.h>

typedef struct Formula Formula;
struct Formula {
    double (*at)(const Formula *, double);
    double number;
    Formula *left, *right;
};

static double variable(const Formula *self, double x) { return x; }

static double constant(const Formula *self, double x) { return self->number; }

static double sum(const Formula *self, double x) {
    return self->left->at(self->left, x) + self->right->at(self->right, x);
}

static double larger(const Formula *self, double x) {
    double a = self->left->at(self->left, x), b = self->right->at(self->right, x);
    return a > b ? a : b;
}

static double scaled(const Formula *self, double x) {
    return self->number * self->left->at(self->left, x);
}

static Formula *make(Formula formula) {
    Formula *made = malloc(sizeof formula);
    *made = formula;
    return made;
}

static Formula *build(int depth, int kind) {
    if (depth == 0) return make((Formula){kind % 2 == 0 ? variable : constant, kind});
    if (kind % 3 == 0)
        return make((Formula){sum, 0, build(depth - 1, kind + 1), build(depth - 1, kind + 2)});
    if (kind % 3 == 1)
        return make((Formula){larger, 0, build(depth - 1, kind + 2), build(depth - 1, kind + 1)});
    return make((Formula){scaled, -2, build(depth - 1, kind + 1)});
}

static void release(Formula *formula) {
    if (!formula) return;
    release(formula->left);
    release(formula->right);
    free(formula);
}

int main(void) {
    Formula *formula = build(10, 0);
    double total = 0;
    for (double x = -100000; x < 100000; x++) total += formula->at(formula, x);
    printf("%.0f\n", total);
    release(formula);
}
