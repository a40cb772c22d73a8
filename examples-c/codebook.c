/* A code of your own for short messages. The sender saves it once; no message has a header. */

#include "check.h"
#include <string.h>

enum { NORTH, EAST, SOUTH, WEST, WAIT, MOVES };
static const char *const names[MOVES] = {"north", "east", "south", "west", "wait"};

static void print_code(const huffman_codebook *book)
{
    for (uint32_t move = 0; move < MOVES; move++) {
        huffman_codeword code;
        check(huffman_codebook_get(book, move, &code));
        printf("%s: ", names[move]);
        for (int bit = code.length - 1; bit >= 0; bit--)
            putchar(code.bits >> bit & 1 ? '1' : '0');
        putchar('\n');
    }
}

int main(void)
{
    const uint64_t weights[MOVES] = {60, 20, 10, 6, 4};
    huffman_codebook *sender, *receiver;
    check(huffman_codebook_from_weights(weights, MOVES, 3, &sender));
    print_code(sender);

    size_t saved_len = huffman_codebook_saved_len(sender);
    uint8_t *saved = allocate(saved_len);
    check(huffman_codebook_save(sender, saved, saved_len, &saved_len));
    check(huffman_codebook_load(saved, saved_len, &receiver));
    free(saved);

    enum { COUNT = 8 };
    const uint8_t route[COUNT] = {NORTH, NORTH, EAST, NORTH, WAIT, NORTH, WEST, NORTH};
    uint8_t packet[COUNT], back[COUNT];
    uint64_t bits;
    check(huffman_codebook_encode(sender, HUFFMAN_MSB_FIRST, route, sizeof *route, COUNT,
                                  packet, sizeof packet, &bits));
    check(huffman_codebook_decode(receiver, HUFFMAN_MSB_FIRST, packet, (size_t)(bits + 7) / 8,
                                  back, sizeof *back, COUNT, &bits));
    if (memcmp(back, route, sizeof route) != 0)
        fail("the route changed");
    printf("%d moves in %u bits\n", COUNT, (unsigned)bits);

    huffman_codebook_free(receiver);
    huffman_codebook_free(sender);
    return 0;
}
