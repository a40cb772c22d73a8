#include "test.h"

enum { LEN = 5000 };

/* Every buffer is uninitialised, and exactly as large as it must be. Returns the coded length. */
static size_t send(const huffman_message_code *from, const huffman_message_code *to,
                   const uint8_t *message, size_t len)
{
    size_t coded_len, back_len, cap = huffman_message_encode_bound(len);
    uint8_t *coded = room(cap), *back = room(len);
    OK(huffman_message_encode(from, message, len, coded, cap, &coded_len));
    CHECK(huffman_message_decode_bound(to, coded_len) >= len);
    OK(huffman_message_decode(to, coded, coded_len, back, len, &back_len));
    CHECK(same(back, back_len, message, len));
    if (len > 0)
        FAILS(OUTPUT_TOO_SMALL,
              huffman_message_decode(to, coded, coded_len, back, len - 1, &back_len));
    free(back);
    free(coded);
    return coded_len;
}

static void exchange(const huffman_message_code *from, const huffman_message_code *to,
                     const uint8_t *samples)
{
    for (size_t len = 0; len < 70; len++)
        CHECK(send(from, to, samples + 71 * len, len) <= 1 + len * 3 / 4);
    CHECK(send(from, to, (const uint8_t *)"unseen", 6) == 7);
}

static void refusals(const huffman_message_code *code)
{
    uint8_t lengths[256], bytes[300], workspace[100];
    size_t len;
    OK(huffman_message_encode(code, (const uint8_t[8]){0}, 8, bytes, 9, &len));
    bytes[len] = 0xff;
    FAILS(DAMAGED, huffman_message_decode(code, bytes, len + 1, bytes + 100, 200, &len));
    FAILS(ARGUMENT, huffman_message_encode(NULL, NULL, 0, NULL, 0, &len));
    CHECK(huffman_message_decode_bound(NULL, 1) == 0 && huffman_message_code_saved_len(NULL) == 0);

    huffman_codebook *book;
    huffman_message_code *other;
    memset(lengths, 8, sizeof lengths);
    OK(huffman_codebook_from_lengths(lengths, 256, &book));
    OK(huffman_codebook_save(book, bytes, sizeof bytes, &len));
    huffman_codebook_free(book);
    FAILS(NOT_A_MESSAGE_CODE, huffman_message_code_load(bytes, len, &other));
    FAILS(WORKSPACE_TOO_SMALL,
          huffman_message_code_load_in(bytes, len, workspace, sizeof workspace, &other));
    FAILS(ARGUMENT, huffman_message_code_load_in(bytes, len, bytes, sizeof bytes, &other));
    CHECK(other == NULL);
}

int main(void)
{
    uint8_t *samples = sample(LEN), saved[266];
    size_t saved_len;
    huffman_message_code *sender, *receiver;
    OK(huffman_message_code_train(samples, LEN, &sender));
    OK(huffman_message_code_save(sender, saved, sizeof saved, &saved_len));
    CHECK(saved_len == huffman_message_code_saved_len(sender));

    OK(huffman_message_code_load(saved, saved_len, &receiver));
    exchange(sender, receiver, samples);
    huffman_message_code_free(receiver);

    const size_t sizes[] = {HUFFMAN_MESSAGE_CODE_WORKSPACE_SIZE,
                            HUFFMAN_MESSAGE_CODE_FAST_WORKSPACE_SIZE};
    for (size_t skew = 0; skew < 9; skew++) {
        uint8_t *workspace = room(skew + sizes[skew % 2]);
        OK(huffman_message_code_load_in(saved, saved_len, workspace + skew, sizes[skew % 2],
                                        &receiver));
        exchange(sender, receiver, samples);
        exchange(receiver, sender, samples);
        huffman_message_code_free(receiver);
        free(workspace);
    }
    refusals(sender);
    huffman_message_code_free(sender);
    free(samples);
    return 0;
}
