#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct Shape Shape;
struct Shape {
    double (*area)(const Shape *);
    double width, height;
    Shape *outer, *inner;
};

static double square(const Shape *self) { return self->width * self->width; }

static double rectangle(const Shape *self) { return self->width * self->height; }

static double frame(const Shape *self) {
    return self->outer->area(self->outer) - self->inner->area(self->inner);
}

static Shape *make(Shape shape) {
    Shape *made = malloc(sizeof shape);
    *made = shape;
    return made;
}

static Shape *shape(int n) {
    if (n % 3 == 0) return make((Shape){square, n});
    if (n % 3 == 1) return make((Shape){rectangle, n, 7});
    return make((Shape){frame, 0, 0, make((Shape){square, n}), make((Shape){rectangle, n, 2})});
}

typedef struct Numbers Numbers;
struct Numbers {
    bool (*next)(Numbers *);
    double (*current)(Numbers *);
};

typedef struct {
    Numbers numbers;
    Shape **shapes;
    long size, at;
} Areas;

static bool areas_next(Numbers *numbers) {
    Areas *self = (Areas *)numbers;
    return ++self->at < self->size;
}

static double areas_current(Numbers *numbers) {
    Areas *self = (Areas *)numbers;
    return self->shapes[self->at]->area(self->shapes[self->at]);
}

typedef struct {
    Numbers numbers;
    Numbers *source;
    double least, value;
} Above;

static bool above_next(Numbers *numbers) {
    Above *self = (Above *)numbers;
    while (self->source->next(self->source))
        if ((self->value = self->source->current(self->source)) > self->least) return true;
    return false;
}

static double above_current(Numbers *numbers) { return ((Above *)numbers)->value; }

static double total(Numbers *numbers) {
    double sum = 0;
    while (numbers->next(numbers)) sum += numbers->current(numbers);
    return sum;
}

int main(void) {
    enum { SIZE = 1000 };
    Shape *shapes[SIZE];
    for (int n = 0; n < SIZE; n++) shapes[n] = shape(n);
    double sum = 0;
    for (double round = 0; round < 12000; round++) {
        Areas all = {{areas_next, areas_current}, shapes, SIZE, -1}, again = all;
        Above large = {{above_next, above_current}, &again.numbers, round};
        sum += total(&all.numbers) - total(&large.numbers);
    }
    printf("%.0f\n", sum);
    for (int n = 0; n < SIZE; n++) {
        free(shapes[n]->outer);
        free(shapes[n]->inner);
        free(shapes[n]);
    }
}
