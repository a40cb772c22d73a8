#include "test.h"

static uint8_t src[64], dst[256];

static void one_shot(int (*call)(const uint8_t *, size_t, uint8_t *, size_t, size_t *))
{
    size_t len = 99;
    FAILS(ARGUMENT, call(NULL, 1, dst, sizeof dst, &len));
    CHECK(len == 0);
    FAILS(ARGUMENT, call(src, 1, NULL, 1, &len));
    FAILS(ARGUMENT, call(src, SIZE_MAX, dst, sizeof dst, &len));
    FAILS(ARGUMENT, call(src, 1, dst, SIZE_MAX, &len));
    FAILS(ARGUMENT, call(src, 1, dst, sizeof dst, NULL));
    FAILS(ARGUMENT, call(dst, 10, dst, sizeof dst, &len));
    FAILS(ARGUMENT, call(dst, 10, dst + 9, 100, &len));
    FAILS(ARGUMENT, call(dst + 99, 10, dst, 100, &len));
}

static void empty_and_adjacent_buffers(void)
{
    size_t len;
    OK(huffman_compress(NULL, 0, dst, sizeof dst, &len));
    OK(huffman_decompress(dst, len, NULL, 0, &len));
    CHECK(len == 0);
    FAILS(OUTPUT_TOO_SMALL, huffman_compress(NULL, 0, NULL, 0, &len));
    FAILS(TRUNCATED, huffman_decompress(NULL, 0, dst, sizeof dst, &len));
    OK(huffman_compress(dst, 10, dst + 10, 100, &len));
    OK(huffman_compress(dst + 100, 10, dst, 100, &len));
    OK(huffman_compress(dst + 5, 0, dst, 100, &len));
    CHECK(huffman_compress_bound(SIZE_MAX) == SIZE_MAX);
}

static void objects(void)
{
    size_t len;
    uint64_t size;
    huffman_compressor *compressor = (huffman_compressor *)dst;
    FAILS(ARGUMENT, huffman_compressor_new(NULL, 1, &compressor));
    CHECK(compressor == NULL);
    FAILS(ARGUMENT, huffman_compressor_new(NULL, 0, NULL));
    FAILS(ARGUMENT, huffman_decompressor_new(NULL));
    FAILS(ARGUMENT, huffman_compressor_compress(NULL, src, 1, dst, sizeof dst, &len));
    FAILS(ARGUMENT, huffman_decompressor_decompress(NULL, src, 1, dst, sizeof dst, &len));
    FAILS(ARGUMENT, huffman_decompressed_size(NULL, 1, &size));
    FAILS(ARGUMENT, huffman_stream_compressor_reset(NULL));
    FAILS(ARGUMENT, huffman_stream_decompressor_finish(NULL));
    CHECK(huffman_compressor_bound(NULL, 1) == 0 && huffman_decompressor_error_offset(NULL) == 0);
    huffman_compressor_free(NULL);
    huffman_decompressor_free(NULL);
    huffman_stream_compressor_free(NULL);
    huffman_stream_decompressor_free(NULL);
    huffman_codebook_free(NULL);
}

static void streams(void)
{
    huffman_input in = {NULL, 0, 0};
    huffman_input bad_in[] = {
        {NULL, 1, 0}, {NULL, 2, 1}, {src, 1, 2}, {src, SIZE_MAX, SIZE_MAX - 1}, {dst, 1, 0}};
    huffman_output out = {dst, sizeof dst, 0};
    huffman_output bad_out[] = {{NULL, 1, 0}, {dst, 1, 2}, {dst, SIZE_MAX, 0}};
    huffman_stream_compressor *stream;
    bool done;

    OK(huffman_stream_compressor_new(NULL, 0, &stream));
    for (size_t i = 0; i < COUNT(bad_in); i++)
        FAILS(ARGUMENT, huffman_stream_compressor_push(stream, &bad_in[i], &out, &done));
    for (size_t i = 0; i < COUNT(bad_out); i++)
        FAILS(ARGUMENT, huffman_stream_compressor_finish(stream, &bad_out[i], &done));
    FAILS(ARGUMENT, huffman_stream_compressor_push(NULL, &in, &out, &done));
    FAILS(ARGUMENT, huffman_stream_compressor_push(stream, NULL, &out, &done));
    FAILS(ARGUMENT, huffman_stream_compressor_push(stream, &in, NULL, &done));
    FAILS(ARGUMENT, huffman_stream_compressor_push(stream, &in, &out, NULL));
    CHECK(out.pos == 0);
    OK(huffman_stream_compressor_push(stream, &in, &out, &done));
    CHECK(done);
    huffman_stream_compressor_free(stream);
}

static void codebooks(void)
{
    uint64_t weights[2] = {1, 1}, bits;
    uint32_t wide[2] = {0, 0};
    huffman_decoded decoded;
    huffman_codebook *book;

    OK(huffman_limited_lengths(NULL, 0, 8, NULL));
    FAILS(ARGUMENT, huffman_limited_lengths(weights, 2, 8, NULL));
    FAILS(ARGUMENT, huffman_codebook_from_weights(weights, SIZE_MAX / 8 + 2, 8, &book));
    FAILS(ARGUMENT, huffman_codebook_load(NULL, 1, &book));
    OK(huffman_codebook_from_weights(weights, 2, 8, &book));
    OK(huffman_codebook_encode(book, HUFFMAN_MSB_FIRST, NULL, 4, 0, NULL, 0, &bits));
    FAILS(ARGUMENT, huffman_codebook_encode(book, HUFFMAN_MSB_FIRST, (char *)wide + 1, 4, 1, dst,
                                            sizeof dst, &bits));
    FAILS(ARGUMENT, huffman_codebook_decode(NULL, HUFFMAN_MSB_FIRST, src, 1, dst, 1, 1, &bits));
    FAILS(ARGUMENT, huffman_codebook_decode_available(book, HUFFMAN_MSB_FIRST, src, UINT64_MAX,
                                                      NULL, 1, 0, &decoded));
    huffman_codebook_free(book);
}

int main(void)
{
    one_shot(huffman_compress);
    one_shot(huffman_decompress);
    one_shot(huffman_gzip_compress);
    empty_and_adjacent_buffers();
    objects();
    streams();
    codebooks();
    return 0;
}
