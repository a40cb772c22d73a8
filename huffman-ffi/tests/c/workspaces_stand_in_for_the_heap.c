/* Each workspace is uninitialised, misaligned by `skew`, and exactly as large as it is said to be. */

#include "test.h"

enum { LEN = 20000, BLOCK_SIZE = 4096, CAP = 2 * LEN };
static const huffman_option options[] = {{HUFFMAN_OPTION_BLOCK_SIZE, BLOCK_SIZE}};
static uint8_t *src, frame[CAP], other[CAP];
static size_t frame_len;

static void contexts(size_t skew)
{
    size_t size, len;
    huffman_compressor *compressor;
    OK(huffman_compressor_workspace_size(options, 1, &size));
    uint8_t *memory = room(skew + size);
    FAILS(WORKSPACE_TOO_SMALL,
          huffman_compressor_new_in(options, 1, memory + skew, size - 8, &compressor));
    OK(huffman_compressor_new_in(options, 1, memory + skew, size, &compressor));
    OK(huffman_compressor_compress(compressor, src, LEN, other, frame_len, &len));
    CHECK(same(other, len, frame, frame_len));
    huffman_compressor_free(compressor);
    free(memory);

    huffman_decompressor *decompressor;
    size = huffman_decompressor_workspace_size(BLOCK_SIZE);
    memory = room(skew + size);
    OK(huffman_decompressor_new_in(memory + skew, size, &decompressor));
    OK(huffman_decompressor_decompress(decompressor, frame, frame_len, other, CAP, &len));
    CHECK(same(other, len, src, LEN));
    OK(huffman_decompressor_new_in(memory + skew, size - 8, &decompressor));
    FAILS(WORKSPACE_TOO_SMALL,
          huffman_decompressor_decompress(decompressor, frame, frame_len, other, CAP, &len));
    FAILS(WORKSPACE_TOO_SMALL, huffman_decompressor_new_in(NULL, 0, &decompressor));
    FAILS(ARGUMENT, huffman_decompressor_new_in(NULL, size, &decompressor));
    CHECK(decompressor == NULL);
    free(memory);
}

static void streams(size_t skew)
{
    size_t size;
    bool done;
    huffman_input in = {src, LEN, 0};
    huffman_output out = {other, CAP, 0};
    huffman_stream_compressor *writer;
    OK(huffman_stream_compressor_workspace_size(options, 1, &size));
    uint8_t *memory = room(skew + size);
    OK(huffman_stream_compressor_new_in(options, 1, memory + skew, size, &writer));
    OK(huffman_stream_compressor_push(writer, &in, &out, &done));
    OK(huffman_stream_compressor_finish(writer, &out, &done));
    CHECK(done && same(other, out.pos, frame, frame_len));
    free(memory);

    huffman_stream_decompressor *reader;
    size = huffman_stream_decompressor_workspace_size(BLOCK_SIZE);
    memory = room(skew + size);
    OK(huffman_stream_decompressor_new_in(memory + skew, size, &reader));
    in = (huffman_input){frame, 0, 0};
    out = (huffman_output){other, CAP, 0};
    while (in.len++ < frame_len)
        OK(huffman_stream_decompressor_push(reader, &in, &out, &done));
    OK(huffman_stream_decompressor_finish(reader));
    CHECK(same(other, out.pos, src, LEN));
    free(memory);
}

static void codebooks(size_t skew)
{
    uint8_t lengths[32], saved[64], back[100];
    size_t saved_len, size = huffman_codebook_workspace_size(32);
    uint64_t bits;
    huffman_codebook *book;
    memset(lengths, 5, sizeof lengths);
    OK(huffman_codebook_from_lengths(lengths, 32, &book));
    OK(huffman_codebook_save(book, saved, sizeof saved, &saved_len));
    OK(huffman_codebook_encode(book, HUFFMAN_LSB_FIRST, src, 1, 100, other, CAP, &bits));
    huffman_codebook_free(book);

    uint8_t *memory = room(skew + size);
    for (size_t less = 8; less <= size; less += 99)
        FAILS(WORKSPACE_TOO_SMALL,
              huffman_codebook_load_in(saved, saved_len, memory + skew, size - less, &book));
    OK(huffman_codebook_load_in(saved, saved_len, memory + skew, size, &book));
    OK(huffman_codebook_decode(book, HUFFMAN_LSB_FIRST, other, 63, back, 1, 100, &bits));
    CHECK(same(back, 100, src, 100));
    free(memory);
}

/* Compiled programs hold the macros' values, so the functions must never outgrow them. */
static void the_macros_are_enough(void)
{
    for (size_t len = 0; len <= HUFFMAN_BARE_MAX_LEN; len += 1 + len / 999)
        CHECK(HUFFMAN_BARE_DECOMPRESS_WORKSPACE_SIZE(len) >=
              huffman_bare_decompress_workspace_size(len));
    for (size_t size = 256; size <= 1 << 20; size *= 2) {
        CHECK(HUFFMAN_DECOMPRESSOR_WORKSPACE_SIZE(size) >= huffman_decompressor_workspace_size(size));
        CHECK(HUFFMAN_STREAM_DECOMPRESSOR_WORKSPACE_SIZE(size) >=
              huffman_stream_decompressor_workspace_size(size));
    }
    CHECK(huffman_decompressor_workspace_size(1000) == 0);
}

int main(void)
{
    huffman_compressor *compressor;
    src = sample(LEN);
    OK(huffman_compressor_new(options, 1, &compressor));
    OK(huffman_compressor_compress(compressor, src, LEN, frame, CAP, &frame_len));
    huffman_compressor_free(compressor);
    for (size_t skew = 0; skew < 9; skew++) {
        contexts(skew);
        streams(skew);
        codebooks(skew);
    }
    the_macros_are_enough();
    free(src);
    return 0;
}
