#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    char *bytes;
    size_t length, capacity;
} Text;

static void append(Text *text, const char *piece) {
    size_t length = strlen(piece);
    if (text->length + length + 1 > text->capacity) {
        text->capacity = 2 * (text->length + length + 1);
        text->bytes = realloc(text->bytes, text->capacity);
    }
    memcpy(text->bytes + text->length, piece, length + 1);
    text->length += length;
}

static void append_cell(Text *text, long n) {
    char digits[32];
    if (n % 15 == 0) {
        append(text, "fizzbuzz");
    } else if (n % 3 == 0) {
        append(text, "fizz");
    } else {
        snprintf(digits, sizeof digits, "#%ld", n);
        append(text, digits);
    }
}

static char *row(long first, long width) {
    Text text = {0};
    for (long n = first; n < first + width; n++) {
        append_cell(&text, n);
        append(&text, ",");
    }
    return text.bytes;
}

int main(void) {
    char *previous = strdup("");
    double repeats = 0;
    for (long line = 0; line < 160000; line++) {
        char *text = row(line - line % 4, 30);
        if (strcmp(text, previous) == 0) repeats++;
        free(previous);
        previous = text;
    }
    printf("%.0f\n%s\n", repeats, previous);
    free(previous);
}
