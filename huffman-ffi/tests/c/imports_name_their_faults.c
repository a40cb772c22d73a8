#include "test.h"
#include <math.h>

static void check_clash(huffman_clash clash)
{
    CHECK(clash.prefix_symbol == 3 && clash.prefix.bits == 1 && clash.prefix.length == 2);
    CHECK(clash.other_symbol == 2 && clash.other.bits == 3 && clash.other.length == 3);
}

static void clashes(void)
{
    /* 1, no codeword, 011 and 01. */
    const huffman_codeword codes[] = {{1, 1}, {0, 0}, {3, 3}, {1, 2}};
    const uint8_t saved[] = {0x89, 'H', 'C', 'B', 1, 1, 4, 0, 0, 0, 1, 0, 3, 2, 0xb4};
    huffman_codebook *book;
    huffman_clash clash;
    FAILS(NOT_A_PREFIX_CODE, huffman_codebook_from_codewords_or_clash(codes, 4, &book, &clash));
    check_clash(clash);

    OK(huffman_codebook_from_codewords_or_clash(codes, 3, &book, &clash));
    CHECK(huffman_codebook_alphabet_len(book) == 3 && clash.prefix.length == 0);
    huffman_codebook_free(book);

    FAILS(NOT_A_PREFIX_CODE, huffman_codebook_load_or_clash(saved, sizeof saved, &book, &clash));
    check_clash(clash);
    FAILS(TRUNCATED, huffman_codebook_load_or_clash(saved, 5, &book, &clash));
    CHECK(clash.other.length == 0);
    FAILS(ARGUMENT, huffman_codebook_from_codewords_or_clash(codes, 3, &book, NULL));
    CHECK(book == NULL);
}

static void probabilities(void)
{
    double shares[] = {0.2, 0, 0.7, 0.1};
    huffman_codebook *book;
    huffman_codeword code;
    OK(huffman_codebook_from_probabilities(shares, 4, 15, &book));
    OK(huffman_codebook_get(book, 2, &code));
    CHECK(code.length == 1);
    FAILS(NO_CODE, huffman_codebook_get(book, 1, &code));
    huffman_codebook_free(book);

    const double bad[] = {-0.5, NAN, INFINITY};
    for (size_t i = 0; i < COUNT(bad); i++) {
        shares[1] = bad[i];
        FAILS(BAD_WEIGHT, huffman_codebook_from_probabilities(shares, 4, 15, &book));
    }
}

int main(void)
{
    clashes();
    probabilities();
    return 0;
}
