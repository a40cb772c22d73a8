/* Error handling for the examples: say why, and stop. */

#ifndef CHECK_H
#define CHECK_H

#include <huffman.h>
#include <stdio.h>
#include <stdlib.h>

static inline void fail(const char *message)
{
    fprintf(stderr, "error: %s\n", message);
    exit(EXIT_FAILURE);
}

static inline void check(int status)
{
    if (status != HUFFMAN_OK)
        fail(huffman_strerror(status));
}

static inline uint8_t *allocate(size_t size)
{
    uint8_t *memory = malloc(size > 0 ? size : 1);
    if (memory == NULL)
        fail("out of memory");
    return memory;
}

#endif
