/* Bare blocks as the entropy stage of a format of your own, which keeps the lengths. A real one
 * would keep a checksum too: nothing else notices damage. */

#include "check.h"
#include <string.h>

enum { PAGE = 4096, PAGES = 8 };

int main(void)
{
    static uint8_t text[PAGES][PAGE], packed[PAGES * (PAGE + 1)], back[PAGE];
    for (size_t page = 0; page < PAGES; page++) {
        for (size_t i = 0; i < PAGE; i++)
            text[page][i] = (uint8_t)"AAAACCGT"[rand() % 8];
    }

    const huffman_option fast = {HUFFMAN_OPTION_LEVEL, HUFFMAN_LEVEL_FASTEST};
    size_t size, lens[PAGES], end = 0;
    check(huffman_bare_compress_workspace_size(&fast, 1, PAGE, &size));
    uint8_t *workspace = allocate(size);
    for (size_t page = 0; page < PAGES; end += lens[page++])
        check(huffman_bare_compress(&fast, 1, text[page], PAGE, packed + end, sizeof packed - end,
                                    &lens[page], workspace, size));
    free(workspace);

    static uint8_t scratch[HUFFMAN_BARE_DECOMPRESS_WORKSPACE_SIZE(PAGE)];
    for (size_t page = 0, start = 0; page < PAGES; start += lens[page++]) {
        check(huffman_bare_decompress(packed + start, lens[page], back, PAGE, scratch, sizeof scratch));
        if (memcmp(back, text[page], PAGE) != 0)
            fail("a page changed");
    }
    printf("%d pages of %d bytes to %zu and back\n", PAGES, PAGE, end);
    return 0;
}
