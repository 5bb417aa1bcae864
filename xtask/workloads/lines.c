#include <stdio.h>

int main(void) {
    for (long n = 0; n < 1000000; n++) printf("line %ld\n", n);
}
