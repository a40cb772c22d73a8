/* Linked with --wrap, so that the library's allocations come here. Each scenario runs with room for
 * no allocation, then one, and so on until it succeeds. It must never abort or leak. */

#include "test.h"

void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void __real_free(void *block);

static long allowed = LONG_MAX, live;

static void *counted(void *block)
{
    live += block != NULL;
    return block;
}

void *__wrap_malloc(size_t size)
{
    return allowed-- > 0 ? counted(__real_malloc(size)) : NULL;
}

void *__wrap_calloc(size_t count, size_t size)
{
    return allowed-- > 0 ? counted(__real_calloc(count, size)) : NULL;
}

void *__wrap_realloc(void *block, size_t size)
{
    return allowed-- > 0 ? __real_realloc(block, size) : NULL;
}

void __wrap_free(void *block)
{
    live -= block != NULL;
    __real_free(block);
}

/* Makes a call unless an earlier one has failed. */
#define TRY(call) (status = status == HUFFMAN_OK ? (call) : status)

enum { LEN = 20000 };
static uint8_t *src, frame[2 * LEN], back[LEN];

static int buffers(void)
{
    huffman_compressor *compressor = NULL;
    huffman_decompressor *decompressor = NULL;
    size_t len = 0, back_len;
    int status = huffman_compress_level(src, LEN, frame, sizeof frame, &len, 3);
    TRY(huffman_decompress(frame, len, back, LEN, &back_len));
    TRY(huffman_compressor_new(NULL, 0, &compressor));
    TRY(huffman_compressor_compress(compressor, src, LEN, frame, sizeof frame, &len));
    TRY(huffman_decompressor_new(&decompressor));
    TRY(huffman_decompressor_decompress(decompressor, frame, len, back, LEN, &back_len));
    if (status == HUFFMAN_OK) {
        /* A context needs no more memory for blocks no longer than those it has seen. */
        allowed = 0;
        OK(huffman_compressor_compress(compressor, src, LEN, frame, sizeof frame, &len));
        OK(huffman_decompressor_decompress(decompressor, frame, len, back, LEN, &back_len));
    }
    huffman_decompressor_free(decompressor);
    huffman_compressor_free(compressor);
    return status;
}

static int streams(void)
{
    huffman_stream_compressor *writer = NULL;
    huffman_stream_decompressor *reader = NULL;
    huffman_input in = {src, LEN, 0};
    huffman_output out = {frame, sizeof frame, 0};
    bool done;
    int status = huffman_stream_compressor_new(NULL, 0, &writer);
    TRY(huffman_stream_compressor_push(writer, &in, &out, &done));
    TRY(huffman_stream_compressor_finish(writer, &out, &done));
    in = (huffman_input){frame, out.pos, 0};
    out = (huffman_output){back, 10, 0};
    TRY(huffman_stream_decompressor_new(&reader));
    TRY(huffman_stream_decompressor_push(reader, &in, &out, &done));
    huffman_stream_decompressor_free(reader);
    huffman_stream_compressor_free(writer);
    return status;
}

static int codebooks(void)
{
    const uint64_t weights[] = {1, 1, 2, 4, 8, 16};
    const huffman_codeword codes[] = {{1, 1}, {0, 1}};
    huffman_codebook *books[3] = {NULL, NULL, NULL};
    size_t len = 0;
    int status = huffman_limited_lengths(weights, 6, 3, back);
    TRY(huffman_codebook_from_weights(weights, 6, 3, &books[0]));
    TRY(huffman_codebook_from_codewords(codes, 2, &books[1]));
    TRY(huffman_codebook_save(books[1], frame, sizeof frame, &len));
    TRY(huffman_codebook_load(frame, len, &books[2]));
    for (size_t i = 0; i < COUNT(books); i++)
        huffman_codebook_free(books[i]);
    return status;
}

static int messages(void)
{
    huffman_message_code *trained = NULL, *loaded = NULL;
    size_t len = 0;
    int status = huffman_message_code_train(src, LEN, &trained);
    TRY(huffman_message_code_save(trained, frame, sizeof frame, &len));
    TRY(huffman_message_code_load(frame, len, &loaded));
    if (status == HUFFMAN_OK) {
        allowed = 0;
        OK(huffman_message_encode(trained, src, LEN, frame, sizeof frame, &len));
        OK(huffman_message_decode(loaded, frame, len, back, LEN, &len));
    }
    huffman_message_code_free(loaded);
    huffman_message_code_free(trained);
    return status;
}

/* Inputs grow and the output is short, either of which makes another context allocate. */
static void a_workspace_needs_no_allocation(void)
{
    static uint8_t for_writer[4 << 20], for_reader[HUFFMAN_DECOMPRESSOR_WORKSPACE_SIZE(1 << 17)];
    huffman_compressor *compressor;
    huffman_decompressor *decompressor;
    allowed = 0;
    OK(huffman_compressor_new_in(NULL, 0, for_writer, sizeof for_writer, &compressor));
    OK(huffman_decompressor_new_in(for_reader, sizeof for_reader, &decompressor));
    for (size_t len = LEN / 16, done; len <= LEN; len *= 2) {
        OK(huffman_compressor_compress(compressor, src, len, frame, len, &done));
        OK(huffman_decompressor_decompress(decompressor, frame, done, back, LEN, &done));
    }
    CHECK(allowed == 0);
}

static void starve(int (*scenario)(void))
{
    long budget = 0, before = live;
    for (int status = -1; status != HUFFMAN_OK; budget++) {
        allowed = budget;
        status = scenario();
        CHECK(status == HUFFMAN_OK || status == HUFFMAN_ERROR_OUT_OF_MEMORY);
        CHECK(live == before);
    }
    CHECK(budget > 1);
}

#ifdef HUFFMAN_CLASSIC
static int tree(void)
{
    int freq[] = {1, 2, 3};
    struct MinHeapNode *root = buildHuffmanTree("abc", freq, 3);
    int status = root != NULL ? HUFFMAN_OK : HUFFMAN_ERROR_OUT_OF_MEMORY;
    freeHuffmanTree(root);
    return status;
}
#endif

int main(void)
{
    src = sample(LEN);
    starve(buffers);
    starve(streams);
    starve(codebooks);
    starve(messages);
    a_workspace_needs_no_allocation();
#ifdef HUFFMAN_CLASSIC
    starve(tree);
#endif
    free(src);
    return 0;
}
