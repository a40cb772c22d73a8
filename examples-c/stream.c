/* Compresses or decompresses a file of any size in fixed memory. `huffman` reads and writes the
 * same format.
 *
 *   stream < FILE > FILE.huf
 *   stream -d < FILE.huf > FILE
 */

#include "check.h"
#include <string.h>
#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

static uint8_t in_buffer[1 << 18], out_buffer[1 << 18];

/* Reads the next piece of input. Returns false at the end. */
static bool refill(huffman_input *in)
{
    *in = (huffman_input){in_buffer, fread(in_buffer, 1, sizeof in_buffer, stdin), 0};
    if (ferror(stdin))
        fail("cannot read the input");
    return in->len > 0;
}

/* Writes what has gathered, and makes the buffer free again. */
static void drain(huffman_output *out)
{
    if (fwrite(out->dst, 1, out->pos, stdout) != out->pos || fflush(stdout) != 0)
        fail("cannot write the output");
    out->pos = 0;
}

static void compress(huffman_output *out)
{
    const huffman_option options[] = {{HUFFMAN_OPTION_LEVEL, HUFFMAN_LEVEL_SMALLEST}};
    huffman_stream_compressor *stream;
    huffman_input in;

    check(huffman_stream_compressor_new(options, 1, &stream));
    while (refill(&in)) {
        for (bool done = false; !done; drain(out))
            check(huffman_stream_compressor_push(stream, &in, out, &done));
    }
    for (bool done = false; !done; drain(out))
        check(huffman_stream_compressor_finish(stream, out, &done));
    huffman_stream_compressor_free(stream);
}

static void decompress(huffman_output *out)
{
    huffman_stream_decompressor *stream;
    huffman_input in;

    check(huffman_stream_decompressor_new(&stream));
    while (refill(&in)) {
        for (bool done = false; !done; drain(out))
            check(huffman_stream_decompressor_push(stream, &in, out, &done));
    }
    check(huffman_stream_decompressor_finish(stream));
    huffman_stream_decompressor_free(stream);
}

int main(int argc, char **argv)
{
    huffman_output out = {out_buffer, sizeof out_buffer, 0};
#ifdef _WIN32
    /* In text mode, Windows would change line ends and stop at Ctrl-Z. */
    if (_setmode(0, _O_BINARY) == -1 || _setmode(1, _O_BINARY) == -1)
        fail("cannot switch to binary mode");
#endif

    if (argc == 1)
        compress(&out);
    else if (argc == 2 && strcmp(argv[1], "-d") == 0)
        decompress(&out);
    else
        fail("usage: stream [-d] < INPUT > OUTPUT");
    return 0;
}
