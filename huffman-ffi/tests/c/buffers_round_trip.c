#include "test.h"

static huffman_decompressor *decompressor;

static void check_frame(const uint8_t *frame, size_t frame_len, const uint8_t *src, size_t len)
{
    uint8_t *back = room(len);
    uint64_t size;
    size_t back_len;
    OK(huffman_decompressed_size(frame, frame_len, &size));
    CHECK(size == len);
    OK(huffman_decompressor_decompress(decompressor, frame, frame_len, back, len, &back_len));
    CHECK(same(back, back_len, src, len));
    if (len > 0)
        FAILS(OUTPUT_TOO_SMALL, huffman_decompress(frame, frame_len, back, len - 1, &back_len));
    free(back);
}

static void at_level(size_t len, int level)
{
    size_t cap = huffman_compress_bound(len), frame_len, exact_len;
    uint8_t *src = sample(len), *frame = room(cap);
    OK(huffman_compress_level(src, len, frame, cap, &frame_len, level));
    check_frame(frame, frame_len, src, len);

    uint8_t *exact = room(frame_len);
    OK(huffman_compress_level(src, len, exact, frame_len, &exact_len, level));
    CHECK(same(exact, exact_len, frame, frame_len));
    FAILS(OUTPUT_TOO_SMALL,
          huffman_compress_level(src, len, exact, frame_len - 1, &exact_len, level));
    free(exact);
    free(frame);
    free(src);
}

static void with_option(int key, int value)
{
    const huffman_option option = {key, value};
    huffman_compressor *compressor;
    OK(huffman_compressor_new(&option, 1, &compressor));
    for (size_t len = 1; len < 30000; len *= 29) {
        size_t cap = huffman_compressor_bound(compressor, len), frame_len;
        uint8_t *src = sample(len), *frame = room(cap);
        OK(huffman_compressor_compress(compressor, src, len, frame, cap, &frame_len));
        check_frame(frame, frame_len, src, len);
        free(frame);
        free(src);
    }
    huffman_compressor_free(compressor);
}

static void spare_room_is_not_cleared(void)
{
    uint8_t frame[64], back[4] = {0, 0, 7, 7};
    size_t len;
    OK(huffman_compress((const uint8_t *)"ab", 2, frame, sizeof frame, &len));
    OK(huffman_decompress(frame, len, back, sizeof back, &len));
    CHECK(len == 2 && memcmp(back, "ab\7\7", 4) == 0);
}

int main(void)
{
    const size_t lens[] = {0, 1, 2, 63, 4096, 131071, 131072, 131073};
    OK(huffman_decompressor_new(&decompressor));
    for (int level = HUFFMAN_LEVEL_FASTEST; level <= HUFFMAN_LEVEL_SMALLEST; level++) {
        for (size_t i = 0; i < COUNT(lens); i++)
            at_level(lens[i], level);
    }
    for (int element = HUFFMAN_ELEMENT_AUTO; element <= HUFFMAN_ELEMENT_F64; element++)
        with_option(HUFFMAN_OPTION_ELEMENT, element);
    with_option(HUFFMAN_OPTION_BLOCK_SIZE, 256);
    with_option(HUFFMAN_OPTION_BLOCK_SIZE, 1 << 20);
    with_option(HUFFMAN_OPTION_BIT_STREAM_ONLY, 1);
    spare_room_is_not_cleared();
    huffman_decompressor_free(decompressor);
    return 0;
}
