#include "test.h"

enum { LEN = 5000, CAP = 2 * LEN };
static const huffman_option small_blocks = {HUFFMAN_OPTION_BLOCK_SIZE, 1024};
static huffman_stream_compressor *writer;
static huffman_stream_decompressor *reader;

/* Lets one more piece of a buffer be seen. */
static void widen(size_t *end, size_t piece, size_t limit)
{
    *end = limit - *end < piece ? limit : *end + piece;
}

static void in_pieces(const uint8_t *src, size_t piece, const uint8_t *frame, size_t frame_len)
{
    huffman_input in = {src, 0, 0};
    huffman_output out = {room(CAP), 0, 0};
    for (bool done = false; !done || in.len < LEN; widen(&out.cap, piece, CAP)) {
        widen(&in.len, piece, LEN);
        OK(huffman_stream_compressor_push(writer, &in, &out, &done));
    }
    for (bool done = false; !done; widen(&out.cap, piece, CAP))
        OK(huffman_stream_compressor_finish(writer, &out, &done));
    CHECK(in.pos == LEN && same(out.dst, out.pos, frame, frame_len));
    free(out.dst);

    in = (huffman_input){frame, 0, 0};
    out = (huffman_output){room(LEN), 0, 0};
    for (bool done = false; !done || in.len < frame_len; widen(&out.cap, piece, LEN)) {
        widen(&in.len, piece, frame_len);
        OK(huffman_stream_decompressor_push(reader, &in, &out, &done));
    }
    OK(huffman_stream_decompressor_finish(reader));
    CHECK(same(out.dst, out.pos, src, LEN));
    free(out.dst);
}

static void flush_and_abandon(const uint8_t *src)
{
    uint8_t wire[200], back[50];
    huffman_input in = {src, sizeof back, 0};
    huffman_output out = {wire, sizeof wire, 0};
    bool done;
    OK(huffman_stream_compressor_push(writer, &in, &out, &done));
    OK(huffman_stream_compressor_flush(writer, &out, &done));
    CHECK(done);

    in = (huffman_input){wire, out.pos, 0};
    out = (huffman_output){back, sizeof back, 0};
    OK(huffman_stream_decompressor_push(reader, &in, &out, &done));
    CHECK(same(back, out.pos, src, sizeof back));
    FAILS(TRUNCATED, huffman_stream_decompressor_finish(reader));

    OK(huffman_stream_compressor_reset(writer));
    OK(huffman_stream_decompressor_reset(reader));
}

int main(void)
{
    uint8_t *src = sample(LEN), frame[CAP];
    size_t frame_len;
    huffman_compressor *compressor;
    OK(huffman_compressor_new(&small_blocks, 1, &compressor));
    OK(huffman_compressor_compress(compressor, src, LEN, frame, CAP, &frame_len));
    huffman_compressor_free(compressor);

    OK(huffman_stream_compressor_new(&small_blocks, 1, &writer));
    OK(huffman_stream_decompressor_new(&reader));
    flush_and_abandon(src);
    for (size_t piece = 1; piece < 2 * CAP; piece *= 7)
        in_pieces(src, piece, frame, frame_len);
    huffman_stream_decompressor_free(reader);
    huffman_stream_compressor_free(writer);
    free(src);
    return 0;
}
