#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static double primes_below(long limit) {
    bool *crossed = calloc(limit, sizeof *crossed);
    double count = 0;
    for (long n = 2; n < limit; n++) {
        if (crossed[n]) continue;
        for (long multiple = n * n; multiple < limit; multiple += n) crossed[multiple] = true;
        count++;
    }
    free(crossed);
    return count;
}

static double **matrix(long size) {
    double **rows = malloc(size * sizeof *rows);
    for (long row = 0; row < size; row++) rows[row] = malloc(size * sizeof **rows);
    return rows;
}

static void release(double **rows, long size) {
    for (long row = 0; row < size; row++) free(rows[row]);
    free(rows);
}

static double **product(double **a, double **b, long size) {
    double **c = matrix(size);
    for (long row = 0; row < size; row++)
        for (long column = 0; column < size; column++) {
            double sum = 0;
            for (long k = 0; k < size; k++) sum += a[row][k] * b[k][column];
            c[row][column] = sum;
        }
    return c;
}

static void sort(double *items, long low, long high) {
    if (low >= high) return;
    double pivot = items[high];
    long next = low;
    for (long at = low; at <= high; at++) {
        if (items[at] > pivot) continue;
        double item = items[at];
        items[at] = items[next];
        items[next++] = item;
    }
    sort(items, low, next - 2);
    sort(items, next, high);
}

int main(void) {
    double primes = 0;
    for (long round = 0; round < 50; round++) primes += primes_below(200000 + round);
    printf("%.0f\n", primes);

    long size = 400;
    double **a = matrix(size);
    for (long row = 0; row < size; row++)
        for (long column = 0; column < size; column++) a[row][column] = row - 2 * column;
    double **c = product(a, a, size), trace = 0;
    for (long k = 0; k < size; k++) trace += c[k][k];
    printf("%.0f\n", trace);
    release(a, size);
    release(c, size);

    long seed = 1, length = 1000000;
    double *items = malloc(length * sizeof *items);
    for (long at = 0; at < length; at++) items[at] = seed = seed * 16807 % 2147483647;
    sort(items, 0, length - 1);
    printf("%.0f\n", items[500000]);
    free(items);
}
