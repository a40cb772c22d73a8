/* One program with three Huffman coders in it: ours, the neighbour's copy of ours, and zstd's. */

#include "../c/test.h"
#include <zstd.h>

size_t neighbour_content_len(const uint8_t *frame, size_t len);

int main(void)
{
    enum { LEN = 10000 };
    uint8_t *src = sample(LEN), frame[2 * LEN];
    size_t len;
    OK(huffman_compress(src, LEN, frame, sizeof frame, &len));
    CHECK(neighbour_content_len(frame, len) == LEN);
    CHECK(ZSTD_compress(frame, sizeof frame, src, LEN, 1) < LEN);
    free(src);
    return 0;
}
