/* Passes all that has no frame from one release of the library to another. It is built with the older
 * one's header.
 *
 *   exchange write FILE         codes the start of the file for that release, to standard output
 *   exchange write-newest FILE  the same, with any coding that the library has
 *   exchange read FILE          decodes standard input, and compares it with the file
 */

#include "test.h"

enum { CONTENT_LEN = 32768, CAP = 4 * CONTENT_LEN };
static uint8_t content[CONTENT_LEN], record[CAP], back[CAP];
static size_t record_len;

/* A record travels after its length. */
static void put(void)
{
    CHECK(fwrite(&record_len, sizeof record_len, 1, stdout) == 1);
    CHECK(fwrite(record, 1, record_len, stdout) == record_len);
}

static void get(void)
{
    CHECK(fread(&record_len, sizeof record_len, 1, stdin) == 1 && record_len <= CAP);
    CHECK(fread(record, 1, record_len, stdin) == record_len);
}

static void write_codebook_and_bits(void)
{
    uint64_t weights[256] = {0}, bits;
    huffman_codebook *book;
    for (size_t at = 0; at < CONTENT_LEN; at++)
        weights[content[at]]++;
    OK(huffman_codebook_from_weights(weights, 256, 15, &book));
    OK(huffman_codebook_save(book, record, CAP, &record_len));
    put();
    for (int order = HUFFMAN_MSB_FIRST; order <= HUFFMAN_LSB_FIRST; order++) {
        OK(huffman_codebook_encode(book, order, content, 1, CONTENT_LEN, record, CAP, &bits));
        record_len = (bits + 7) / 8;
        put();
    }
    huffman_codebook_free(book);
}

static void read_codebook_and_bits(void)
{
    uint64_t bits;
    huffman_codebook *book;
    get();
    OK(huffman_codebook_load(record, record_len, &book));
    for (int order = HUFFMAN_MSB_FIRST; order <= HUFFMAN_LSB_FIRST; order++) {
        get();
        memset(back, 0, CAP);
        OK(huffman_codebook_decode(book, order, record, record_len, back, 1, CONTENT_LEN, &bits));
        CHECK(memcmp(back, content, CONTENT_LEN) == 0);
    }
    huffman_codebook_free(book);
}

/* Messages and bare blocks came with release 1.1. Each here is the content's first so many bytes. */
#if HUFFMAN_VERSION_NUMBER >= 10100
static const size_t lens[] = {0, 1, 23, 256, 4096, CONTENT_LEN};

static void write_code_and_messages(void)
{
    huffman_message_code *code;
    OK(huffman_message_code_train(content, 4096, &code));
    OK(huffman_message_code_save(code, record, CAP, &record_len));
    put();
    for (size_t i = 0; i < COUNT(lens); i++) {
        OK(huffman_message_encode(code, content, lens[i], record, CAP, &record_len));
        put();
    }
    huffman_message_code_free(code);
}

static void read_code_and_messages(void)
{
    static uint8_t workspace[HUFFMAN_MESSAGE_CODE_WORKSPACE_SIZE];
    huffman_message_code *code;
    get();
    OK(huffman_message_code_load_in(record, record_len, workspace, sizeof workspace, &code));
    for (size_t i = 0, len; i < COUNT(lens); i++) {
        get();
        memset(back, 0, CAP);
        OK(huffman_message_decode(code, record, record_len, back, CAP, &len));
        CHECK(same(back, len, content, lens[i]));
    }
}

static void write_bare_blocks(bool newest)
{
    for (int level = 1; level <= 3; level++) {
        const huffman_option options[] = {
            {HUFFMAN_OPTION_LEVEL, level},
            {HUFFMAN_OPTION_READABLE_BY, HUFFMAN_VERSION_NUMBER - HUFFMAN_VERSION_PATCH},
        };
        size_t count = newest ? 1 : 2, size;
        for (size_t i = 0; i < COUNT(lens); i++) {
            OK(huffman_bare_compress_workspace_size(options, count, lens[i], &size));
            uint8_t *workspace = room(size);
            OK(huffman_bare_compress(options, count, content, lens[i], record, CAP, &record_len,
                                     workspace, size));
            free(workspace);
            put();
        }
    }
}

static void read_bare_blocks(void)
{
    for (int level = 1; level <= 3; level++) {
        for (size_t i = 0; i < COUNT(lens); i++) {
            size_t size = HUFFMAN_BARE_DECOMPRESS_WORKSPACE_SIZE(lens[i]);
            uint8_t *workspace = room(size);
            get();
            memset(back, 0, CAP);
            OK(huffman_bare_decompress(record, record_len, back, lens[i], workspace, size));
            CHECK(memcmp(back, content, lens[i]) == 0);
            free(workspace);
        }
    }
}
#endif

int main(int argc, char **argv)
{
    CHECK(argc == 3);
    FILE *file = fopen(argv[2], "rb");
    CHECK(file != NULL && fread(content, 1, CONTENT_LEN, file) == CONTENT_LEN);
    fclose(file);

    bool reading = strcmp(argv[1], "read") == 0;
    reading ? read_codebook_and_bits() : write_codebook_and_bits();
#if HUFFMAN_VERSION_NUMBER >= 10100
    reading ? read_code_and_messages() : write_code_and_messages();
    reading ? read_bare_blocks() : write_bare_blocks(strcmp(argv[1], "write-newest") == 0);
#endif
    return 0;
}
