#include "test.h"

static void levels(void)
{
    const int bad[] = {INT_MIN, -1, 0, 4, 257, INT_MAX};
    uint8_t dst[64];
    size_t len;
    for (size_t i = 0; i < COUNT(bad); i++)
        FAILS(OPTION, huffman_compress_level(NULL, 0, dst, sizeof dst, &len, bad[i]));
}

static void options(void)
{
    const huffman_option bad[] = {
        {0, 0},
        {INT_MAX, 1},
        {HUFFMAN_OPTION_LEVEL, INT64_C(1) << 32 | 1},
        {HUFFMAN_OPTION_ELEMENT, -1},
        {HUFFMAN_OPTION_ELEMENT, 9},
        {HUFFMAN_OPTION_ELEMENT, 12},
        {HUFFMAN_OPTION_ELEMENT, INT64_C(1) << 32},
        {HUFFMAN_OPTION_BLOCK_SIZE, 128},
        {HUFFMAN_OPTION_BLOCK_SIZE, 1000},
        {HUFFMAN_OPTION_BLOCK_SIZE, 1 << 21},
        {HUFFMAN_OPTION_BLOCK_SIZE, INT64_MIN},
        {HUFFMAN_OPTION_BIT_STREAM_ONLY, 2},
        {HUFFMAN_OPTION_BYTE_ORDER, 3},
        {HUFFMAN_OPTION_CHANNELS, -1},
        {HUFFMAN_OPTION_ROW_LENGTH, INT64_MIN},
        {HUFFMAN_OPTION_READABLE_BY, 1},
        {HUFFMAN_OPTION_READABLE_BY, 990000},
    };
    for (size_t i = 0; i < COUNT(bad); i++) {
        huffman_compressor *compressor;
        huffman_stream_compressor *stream;
        FAILS(OPTION, huffman_compressor_new(&bad[i], 1, &compressor));
        FAILS(OPTION, huffman_stream_compressor_new(&bad[i], 1, &stream));
    }
}

static void bit_orders_and_symbol_sizes(void)
{
    uint8_t lengths[] = {1, 1}, byte = 0, symbol = 0;
    uint64_t bits;
    huffman_codebook *book;
    OK(huffman_codebook_from_lengths(lengths, 2, &book));
    FAILS(OPTION, huffman_codebook_encode(book, 2, &symbol, 1, 1, &byte, 1, &bits));
    FAILS(OPTION, huffman_codebook_decode(book, -1, &byte, 1, &symbol, 1, 1, &bits));
    FAILS(OPTION, huffman_codebook_encode(book, HUFFMAN_MSB_FIRST, &symbol, 0, 1, &byte, 1, &bits));
    FAILS(OPTION, huffman_codebook_decode(book, HUFFMAN_MSB_FIRST, &byte, 1, &symbol, 3, 1, &bits));
    huffman_codebook_free(book);
}

static void statuses(void)
{
    const int last = HUFFMAN_ERROR_BAD_WEIGHT, unused = -20;
    const int unknown[] = {INT_MIN, last - 1, unused, 1, INT_MAX};
    for (size_t i = 0; i < COUNT(unknown); i++)
        CHECK(strcmp(huffman_strerror(unknown[i]), "unknown status") == 0);
    for (int a = 0; a >= last; a--) {
        for (int b = a - 1; b >= last - 1 && a != unused; b--)
            CHECK(strcmp(huffman_strerror(a), huffman_strerror(b)) != 0);
    }
}

int main(void)
{
    levels();
    options();
    bit_orders_and_symbol_sizes();
    statuses();
    return 0;
}
