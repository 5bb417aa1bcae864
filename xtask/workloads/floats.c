#include <math.h>
#include <stdio.h>

static double escape(double cx, double cy, double limit) {
    double x = 0, y = 0, steps = 0;
    while (steps < limit && x * x + y * y <= 4) {
        double next = x * x - y * y + cx;
        y = 2 * x * y + cy;
        x = next;
        steps++;
    }
    return steps;
}

static double mandelbrot(double size) {
    double total = 0;
    for (double row = 0; row < size; row++)
        for (double column = 0; column < size; column++)
            total += escape(3 * column / size - 2, 2 * row / size - 1, 250);
    return total;
}

static double quarter_circle(double slices) {
    double area = 0;
    for (double slice = 0; slice < slices; slice++) {
        double x = (slice + 0.5) / slices;
        area += sqrt(1 - x * x) / slices;
    }
    return area;
}

int main(void) {
    printf("%.0f\n", mandelbrot(900));
    double pi = 4 * quarter_circle(10000000);
    puts(pi > 3.141592 && pi < 3.141593 ? "true" : "false");
}
