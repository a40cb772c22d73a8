/* Compresses a buffer and gets it back. */

#include "check.h"
#include <string.h>

enum { LEN = 100000, LIMIT = 1 << 20 };

int main(void)
{
    uint8_t *text = allocate(LEN);
    for (size_t i = 0; i < LEN; i++)
        text[i] = (uint8_t)"AAAACCGT"[rand() % 8];

    size_t cap = huffman_compress_bound(LEN), frame_len;
    uint8_t *frame = allocate(cap);
    check(huffman_compress(text, LEN, frame, cap, &frame_len));

    /* The frame says how much it holds. Check that before trusting it. */
    uint64_t size;
    check(huffman_decompressed_size(frame, frame_len, &size));
    if (size > LIMIT)
        fail("the content is too large");

    size_t back_len;
    uint8_t *back = allocate((size_t)size);
    check(huffman_decompress(frame, frame_len, back, (size_t)size, &back_len));
    if (back_len != LEN || memcmp(back, text, LEN) != 0)
        fail("the content changed");

    printf("libhuffman %s: %d bytes to %zu and back\n", huffman_version(), LEN, frame_len);
    free(back);
    free(frame);
    free(text);
    return 0;
}
