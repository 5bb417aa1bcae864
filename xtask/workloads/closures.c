#include <stdio.h>
#include <stdlib.h>

typedef struct Closure Closure;
struct Closure {
    double (*call)(Closure *, double);
    double number;
    Closure *f, *g;
};

static double add(Closure *self, double x) { return x + self->number; }

static double scale(Closure *self, double x) { return x * self->number; }

static double accumulate(Closure *self, double x) { return self->number += x; }

static double both(Closure *self, double x) {
    return self->g->call(self->g, self->f->call(self->f, x));
}

static Closure *make(Closure closure) {
    Closure *made = malloc(sizeof closure);
    *made = closure;
    return made;
}

static Closure *adder(double amount) { return make((Closure){add, amount}); }

static Closure *scaler(double factor) { return make((Closure){scale, factor}); }

static Closure *compose(Closure *f, Closure *g) { return make((Closure){both, 0, f, g}); }

static Closure *accumulator(void) { return make((Closure){accumulate, 0}); }

static void release(Closure *closure) {
    if (closure->f) {
        release(closure->f);
        release(closure->g);
    }
    free(closure);
}

static double sum_of(Closure *f, double count) {
    double sum = 0;
    for (double x = 0; x < count; x++) sum += f->call(f, x);
    return sum;
}

int main(void) {
    double total = 0;
    for (double round = 0; round < 600000; round++) {
        Closure *line = compose(adder(round), compose(scaler(3), adder(-7)));
        Closure *running = compose(line, accumulator());
        total += sum_of(line, 20) + sum_of(running, 10);
        release(running);
    }
    printf("%.0f\n", total);
}
