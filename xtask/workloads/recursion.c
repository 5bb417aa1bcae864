#include <stdio.h>

static double fib(double n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }

static double tak(double x, double y, double z) {
    return y < x ? tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y)) : z;
}

static double choose(double n, double k) {
    return k == 0 || k == n ? 1 : choose(n - 1, k - 1) + choose(n - 1, k);
}

int main(void) {
    printf("%.0f\n", fib(36));
    printf("%.0f\n", tak(30, 20, 10));
    printf("%.0f\n", choose(26, 13));
}
