/* Writes up to a megabyte of standard input to standard output as a gzip file. */

#include "test.h"

int main(void)
{
    static uint8_t src[1 << 20];
    size_t src_len = fread(src, 1, sizeof src, stdin), len;
    size_t cap = huffman_gzip_compress_bound(src_len);
    uint8_t *file = room(cap);
    FAILS(OUTPUT_TOO_SMALL, huffman_gzip_compress(src, src_len, file, 10, &len));
    OK(huffman_gzip_compress(src, src_len, file, cap, &len));
    CHECK(fwrite(file, 1, len, stdout) == len);
    free(file);
    return 0;
}
