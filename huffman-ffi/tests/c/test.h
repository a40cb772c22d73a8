/* Assertions and sample data for the C tests. */

#include <huffman.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define CHECK(condition) equal(!!(condition), 1, #condition, __FILE__, __LINE__)
#define OK(call) equal(call, HUFFMAN_OK, #call, __FILE__, __LINE__)
#define FAILS(error, call) equal(call, HUFFMAN_ERROR_##error, #call, __FILE__, __LINE__)

static inline void equal(int found, int expected, const char *what, const char *file, int line)
{
    if (found != expected) {
        fprintf(stderr, "%s:%d: %s is %d, not %d\n", file, line, what, found, expected);
        exit(EXIT_FAILURE);
    }
}

/* Exactly `len` uninitialised bytes, so that valgrind sees any other access. */
static inline uint8_t *room(size_t len)
{
    uint8_t *bytes = len > 0 ? malloc(len) : NULL;
    CHECK(bytes != NULL || len == 0);
    return bytes;
}

/* Skewed bytes, the same on every run. */
static inline uint8_t *sample(size_t len)
{
    uint8_t *bytes = room(len);
    uint32_t state = 1;
    for (size_t i = 0; i < len; i++) {
        state = state * 1664525 + 1013904223;
        bytes[i] = (uint8_t)(state >> 27 & state >> 22);
    }
    return bytes;
}

static inline bool same(const void *a, size_t a_len, const void *b, size_t b_len)
{
    return a_len == b_len && (a_len == 0 || memcmp(a, b, a_len) == 0);
}
