#include "test.h"

enum { LEN = 100, RECORD = 512 };
static uint8_t record[RECORD], back[LEN];

/* Each way of reading the record must give `status`. */
static void expect(huffman_decompressor *whole, huffman_stream_decompressor *stream, int status)
{
    size_t len;
    uint64_t size;
    CHECK(huffman_decompressor_decompress(whole, record, RECORD, back, LEN, &len) == status);
    CHECK(huffman_decompressor_decompressed_size(whole, record, RECORD, &size) == status);
    CHECK(size == len && len == (status == HUFFMAN_OK ? LEN : 0));

    huffman_input in = {record, RECORD, 0};
    huffman_output out = {back, LEN, 0};
    bool done = false;
    OK(huffman_stream_decompressor_reset(stream));
    while (!done && huffman_stream_decompressor_push(stream, &in, &out, &done) == HUFFMAN_OK)
        continue;
    CHECK(huffman_stream_decompressor_finish(stream) == status);
}

int main(void)
{
    uint8_t *src = sample(LEN);
    size_t len;
    OK(huffman_compress(src, LEN, record, RECORD, &len));
    memset(record + len, 0, RECORD - len);
    free(src);

    huffman_decompressor *whole;
    huffman_stream_decompressor *stream;
    OK(huffman_decompressor_new(&whole));
    OK(huffman_stream_decompressor_new(&stream));
    expect(whole, stream, HUFFMAN_ERROR_NOT_A_FRAME);
    for (int ignore = 0; ignore < 2; ignore++) {
        OK(huffman_decompressor_ignore_trailing_zeros(whole, ignore));
        OK(huffman_stream_decompressor_ignore_trailing_zeros(stream, ignore));
        expect(whole, stream, ignore ? HUFFMAN_OK : HUFFMAN_ERROR_NOT_A_FRAME);
    }
    record[RECORD - 1] = 1;
    expect(whole, stream, HUFFMAN_ERROR_NOT_A_FRAME);
    FAILS(ARGUMENT, huffman_decompressor_ignore_trailing_zeros(NULL, true));
    FAILS(ARGUMENT, huffman_stream_decompressor_ignore_trailing_zeros(NULL, true));
    huffman_stream_decompressor_free(stream);
    huffman_decompressor_free(whole);
    return 0;
}
