#include "test.h"

/* Every buffer is uninitialised, and exactly as large as it must be. */
static void round_trip(size_t len, int level)
{
    const huffman_option option = {HUFFMAN_OPTION_LEVEL, level};
    size_t size, block_len, cap = huffman_bare_compress_bound(len);
    OK(huffman_bare_compress_workspace_size(&option, 1, len, &size));
    uint8_t *src = sample(len), *block = room(cap), *back = room(len), *workspace = room(size);
    FAILS(WORKSPACE_TOO_SMALL,
          huffman_bare_compress(&option, 1, src, len, block, cap, &block_len, workspace, size - 1));
    FAILS(OUTPUT_TOO_SMALL,
          huffman_bare_compress(&option, 1, src, len, block, cap - 1, &block_len, workspace, size));
    OK(huffman_bare_compress(&option, 1, src, len, block, cap, &block_len, workspace, size));
    CHECK(len < 256 || block_len < len * 3 / 4);
    free(workspace);

    size = huffman_bare_decompress_workspace_size(len);
    workspace = room(size);
    OK(huffman_bare_decompress(block, block_len, back, len, workspace, size));
    CHECK(same(back, len, src, len));
    FAILS(WORKSPACE_TOO_SMALL,
          huffman_bare_decompress(block, block_len, back, len, workspace, size - 1));
    if (len > 0)
        FAILS(DAMAGED, huffman_bare_decompress(block, block_len - 1, back, len, workspace, size));
    free(workspace);
    free(back);
    free(block);
    free(src);
}

static void refusals(void)
{
    static uint8_t memory[HUFFMAN_BARE_MAX_LEN + 1], workspace[8192];
    const uint8_t run[] = {1, 'a'};
    const huffman_option unknown = {0, 0};
    size_t size;
    OK(huffman_bare_decompress(run, 2, memory, 9, workspace, sizeof workspace));
    FAILS(BLOCK_TOO_LONG,
          huffman_bare_decompress(run, 2, memory, sizeof memory, workspace, sizeof workspace));
    FAILS(ARGUMENT, huffman_bare_decompress(run, 2, memory, 9, NULL, sizeof workspace));
    FAILS(ARGUMENT, huffman_bare_decompress(run, 2, memory, 9, workspace, SIZE_MAX));
    FAILS(ARGUMENT, huffman_bare_decompress(run, 2, memory, 9, memory + 8, sizeof workspace));
    FAILS(ARGUMENT, huffman_bare_decompress(workspace, 2, memory, 9, workspace, sizeof workspace));
    FAILS(OPTION, huffman_bare_compress_workspace_size(&unknown, 1, 9, &size));
    FAILS(ARGUMENT, huffman_bare_compress(NULL, 0, run, 2, workspace, 3, NULL, memory, 100000));
}

int main(void)
{
    const size_t lens[] = {0, 1, 7, 256, 1000, 4096, 70000};
    for (size_t i = 0; i < COUNT(lens); i++) {
        for (int level = 1; level <= 3; level++)
            round_trip(lens[i], level);
    }
    refusals();
    return 0;
}
