#include "test.h"

enum { LEN = 1000 };
static uint8_t frames[4 * LEN], back[2 * LEN];

/* Both kinds of decompressor must give `status`, at the same offset. Returns that. */
static uint64_t fault(size_t len, int status)
{
    huffman_decompressor *whole;
    size_t back_len;
    OK(huffman_decompressor_new(&whole));
    CHECK(huffman_decompressor_decompress(whole, frames, len, back, sizeof back, &back_len) ==
          status);
    CHECK(back_len == 0);
    uint64_t offset = huffman_decompressor_error_offset(whole);
    huffman_decompressor_free(whole);

    huffman_stream_decompressor *stream;
    huffman_input in = {frames, len, 0};
    huffman_output out = {back, sizeof back, 0};
    bool done = false;
    OK(huffman_stream_decompressor_new(&stream));
    while (!done && huffman_stream_decompressor_push(stream, &in, &out, &done) == HUFFMAN_OK)
        continue;
    CHECK(huffman_stream_decompressor_finish(stream) == status);
    CHECK(huffman_stream_decompressor_error_offset(stream) == offset);
    huffman_stream_decompressor_free(stream);
    return offset;
}

int main(void)
{
    uint8_t *src = sample(LEN);
    size_t len;
    OK(huffman_compress(src, LEN, frames, 2 * LEN, &len));
    free(src);

    CHECK(fault(len - 1, HUFFMAN_ERROR_TRUNCATED) == len - 1);
    memset(frames + len, 'x', 20);
    CHECK(fault(len + 20, HUFFMAN_ERROR_NOT_A_FRAME) == len);

    /* The second of two frames is damaged in the middle of its only block. */
    memcpy(frames + len, frames, len);
    frames[len + len / 2] ^= 1;
    uint64_t offset = fault(2 * len, HUFFMAN_ERROR_DAMAGED);
    CHECK(len < offset && offset < len + len / 2);
    return 0;
}
