/* Compresses standard input with every option that describes an array. */

#include "test.h"

int main(void)
{
    const huffman_option options[] = {
        {HUFFMAN_OPTION_ELEMENT, HUFFMAN_ELEMENT_I24},
        {HUFFMAN_OPTION_BYTE_ORDER, HUFFMAN_BYTE_ORDER_BIG},
        {HUFFMAN_OPTION_CHANNELS, 2},
        {HUFFMAN_OPTION_ROW_LENGTH, 50},
        {HUFFMAN_OPTION_READABLE_BY, HUFFMAN_RELEASE_V1_1},
    };
    static uint8_t src[1 << 16], frame[1 << 17];
    size_t len = fread(src, 1, sizeof src, stdin);
    huffman_compressor *compressor;
    OK(huffman_compressor_new(options, COUNT(options), &compressor));
    OK(huffman_compressor_compress(compressor, src, len, frame, sizeof frame, &len));
    huffman_compressor_free(compressor);
    CHECK(fwrite(frame, 1, len, stdout) == len);
    return 0;
}
