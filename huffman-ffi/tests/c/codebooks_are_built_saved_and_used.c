#include "test.h"

static bool has(const huffman_codebook *book, uint32_t symbol, uint64_t bits, int length)
{
    huffman_codeword code;
    OK(huffman_codebook_get(book, symbol, &code));
    return code.bits == bits && code.length == length;
}

static void lengths_from_weights(void)
{
    const uint64_t weights[] = {1, 1, 2, 0, 4, 8}, heavy[] = {UINT64_MAX, 1};
    uint8_t lengths[6];
    OK(huffman_limited_lengths(weights, 6, 256, lengths));
    CHECK(memcmp(lengths, "\4\4\3\0\2\1", 6) == 0);
    OK(huffman_limited_lengths(weights, 6, 3, lengths));
    CHECK(memcmp(lengths, "\3\3\3\0\3\1", 6) == 0);
    FAILS(LIMIT_TOO_SMALL, huffman_limited_lengths(weights, 6, 2, lengths));
    FAILS(WEIGHT_OVERFLOW, huffman_limited_lengths(heavy, 2, 8, lengths));
}

static void imports(void)
{
    const uint32_t counts[] = {0, 2, 1}, symbols[] = {7, 3, 5}, twice[] = {7, 3, 7};
    const uint32_t far[] = {7, 3, HUFFMAN_MAX_SYMBOLS};
    const huffman_codeword clash[] = {{1, 2}, {0, 1}}, stray[] = {{4, 2}}, too_long[] = {{0, 57}};
    huffman_codeword code;
    huffman_codebook *book;

    OK(huffman_codebook_from_length_counts(counts, 3, symbols, 3, &book));
    CHECK(has(book, 7, 0, 2) && has(book, 3, 1, 2) && has(book, 5, 4, 3));
    CHECK(huffman_codebook_alphabet_len(book) == 8 && huffman_codebook_max_length(book) == 3);
    FAILS(NO_CODE, huffman_codebook_get(book, 4, &code));
    FAILS(NO_CODE, huffman_codebook_get(book, UINT32_MAX, &code));
    huffman_codebook_free(book);

    FAILS(SYMBOL_LIST, huffman_codebook_from_length_counts(counts, 3, symbols, 2, &book));
    FAILS(SYMBOL_LIST, huffman_codebook_from_length_counts(counts, 3, twice, 3, &book));
    FAILS(TOO_MANY_SYMBOLS, huffman_codebook_from_length_counts(counts, 3, far, 3, &book));
    FAILS(NOT_A_PREFIX_CODE, huffman_codebook_from_lengths((const uint8_t *)"\1\1\1", 3, &book));
    FAILS(NOT_A_PREFIX_CODE, huffman_codebook_from_codewords(clash, 2, &book));
    FAILS(BAD_CODEWORD, huffman_codebook_from_codewords(stray, 1, &book));
    FAILS(BAD_CODEWORD, huffman_codebook_from_codewords(too_long, 1, &book));
}

/* Frees a codebook, and returns what its saved form loads as. */
static huffman_codebook *reload(huffman_codebook *book)
{
    size_t cap = huffman_codebook_saved_len(book), len;
    uint8_t *saved = room(cap);
    FAILS(OUTPUT_TOO_SMALL, huffman_codebook_save(book, saved, cap - 1, &len));
    OK(huffman_codebook_save(book, saved, cap, &len));
    huffman_codebook_free(book);
    FAILS(TRUNCATED, huffman_codebook_load(saved, len - 1, &book));
    FAILS(NOT_A_CODEBOOK, huffman_codebook_load(saved + 1, len - 1, &book));
    OK(huffman_codebook_load(saved, len, &book));
    free(saved);
    return book;
}

static void known_bits(void)
{
    /* Symbol 0 is 1, symbol 2 is 011, and nothing starts with 00. */
    const huffman_codeword codes[] = {{1, 1}, {0, 0}, {3, 3}};
    const uint8_t message[] = {2, 0, 0}, uncoded = 1;
    uint8_t byte, back[8];
    uint64_t bits;
    huffman_decoded decoded;
    huffman_codebook *book;
    OK(huffman_codebook_from_codewords(codes, 3, &book));
    book = reload(book);

    for (int order = HUFFMAN_MSB_FIRST; order <= HUFFMAN_LSB_FIRST; order++) {
        FAILS(NO_CODE, huffman_codebook_encode(book, order, &uncoded, 1, 1, &byte, 1, &bits));
        FAILS(OUTPUT_TOO_SMALL, huffman_codebook_encode(book, order, message, 1, 3, NULL, 0, &bits));
        OK(huffman_codebook_encode(book, order, message, 1, 3, &byte, 1, &bits));
        CHECK(bits == 5 && byte == (order == HUFFMAN_MSB_FIRST ? 0x78 : 0x1e));
        OK(huffman_codebook_decode_available(book, order, &byte, 5, back, 1, 8, &decoded));
        CHECK(decoded.bits == 5 && same(back, decoded.symbols, message, 3));
        OK(huffman_codebook_decode_available(book, order, &byte, 5, back, 1, 2, &decoded));
        CHECK(decoded.bits == 4 && decoded.symbols == 2);
        FAILS(INVALID_BITS, huffman_codebook_decode(book, order, &byte, 1, back, 1, 4, &bits));
        FAILS(TRUNCATED, huffman_codebook_decode(book, order, NULL, 0, back, 1, 1, &bits));
    }
    huffman_codebook_free(book);
}

/* Round-trips every symbol of an alphabet, which `size` bytes must be enough for. */
static void whole_alphabet(size_t count, size_t size)
{
    uint64_t *weights = (uint64_t *)room(count * sizeof *weights), bits, bits_read;
    uint8_t *symbols = room(count * size), *back = room(count * size);
    for (size_t i = 0; i < count; i++) {
        weights[i] = 1 + i % 100;
        if (size == 1)
            symbols[i] = (uint8_t)i;
        else if (size == 2)
            ((uint16_t *)symbols)[i] = (uint16_t)i;
        else
            ((uint32_t *)symbols)[i] = (uint32_t)i;
    }
    huffman_codebook *book;
    OK(huffman_codebook_from_weights(weights, count, 20, &book));
    book = reload(book);

    const int order = HUFFMAN_LSB_FIRST;
    size_t len = (count * huffman_codebook_max_length(book) + 7) / 8;
    uint8_t *coded = room(len);
    OK(huffman_codebook_encode(book, order, symbols, size, count, coded, len, &bits));
    len = (size_t)(bits + 7) / 8;
    OK(huffman_codebook_decode(book, order, coded, len, back, size, count, &bits_read));
    CHECK(bits_read == bits && memcmp(back, symbols, count * size) == 0);
    if (size > 1)
        FAILS(SYMBOL_TOO_WIDE,
              huffman_codebook_decode(book, order, coded, len, back, size / 2, count, &bits));
    huffman_codebook_free(book);
    free(coded);
    free(back);
    free(symbols);
    free(weights);
}

int main(void)
{
    lengths_from_weights();
    imports();
    known_bits();
    whole_alphabet(1, 1);
    whole_alphabet(256, 1);
    whole_alphabet(1000, 2);
    whole_alphabet(70000, 4);
    return 0;
}
