/* C on a Cortex-M4, with no allocator and no C library. It decodes `input.huf`, of 4 KiB blocks, to
 * `output`, and codes a message with a trained code that is in flash.
 *
 * Defining ONLY_FRAMES or ONLY_MESSAGES leaves the other half out, to show what each one takes. */

#define HUFFMAN_NO_ALLOC
#include <huffman.h>

#include "board.h"
/* Written by `examples-c/messages saved_code.h`. */
#include "saved_code.h"

enum { BLOCK_SIZE = 4096, FILE_LEN = 256 << 10 };

static void check(int status)
{
    if (status != HUFFMAN_OK)
        board_fail(huffman_strerror(status));
}

static inline void decode_a_frame(void)
{
    static uint8_t workspace[HUFFMAN_DECOMPRESSOR_WORKSPACE_SIZE(BLOCK_SIZE)];
    static uint8_t frame[FILE_LEN], content[FILE_LEN];
    size_t len = board_read("input.huf", frame, sizeof frame);

    board_paint_stack();
    huffman_decompressor *decompressor;
    check(huffman_decompressor_new_in(workspace, sizeof workspace, &decompressor));
    check(huffman_decompressor_decompress(decompressor, frame, len, content, sizeof content, &len));
    board_report("c-decode-stack", board_stack_used());
    board_report("c-decode-workspace", sizeof workspace);

    board_write("output", content, len);
}

static inline void code_a_message(void)
{
    static uint8_t workspace[HUFFMAN_MESSAGE_CODE_WORKSPACE_SIZE];
    static const uint8_t message[] = "sensor 9: 20.5 C, battery 3%!";
    uint8_t packet[sizeof message + 1], back[sizeof message];
    size_t packet_len, len;

    board_paint_stack();
    huffman_message_code *code;
    check(huffman_message_code_load_in(saved_code, sizeof saved_code, workspace, sizeof workspace,
                                       &code));
    check(huffman_message_encode(code, message, sizeof message, packet, sizeof packet, &packet_len));
    check(huffman_message_decode(code, packet, packet_len, back, sizeof back, &len));
    board_report("c-message-stack", board_stack_used());
    board_report("c-message-workspace", sizeof workspace);

    if (packet_len >= sizeof message || len != sizeof message)
        board_fail("the message did not shrink, or changed its length");
    for (size_t i = 0; i < len; i++) {
        if (back[i] != message[i])
            board_fail("the message changed");
    }
}

int main(void)
{
#ifndef ONLY_MESSAGES
    decode_a_frame();
#endif
#ifndef ONLY_FRAMES
    code_a_message();
#endif
    return 0;
}
