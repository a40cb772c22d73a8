/* One code for many short messages: train, encode, decode. Given a file's name, it also writes the
 * saved code there as C, for firmware to keep in flash. */

#include "check.h"
#include <string.h>

static const char samples[] = "sensor 4: 21.5 C, battery 98%"
                              "sensor 17: 19.0 C, battery 64%"
                              "sensor 2: 20.3 C, battery 7%";

static void write_as_c(const char *path, const uint8_t *saved, size_t len)
{
    FILE *file = fopen(path, "w");
    if (file == NULL)
        fail("cannot create the file");
    fputs("static const uint8_t saved_code[] = {", file);
    for (size_t i = 0; i < len; i++)
        fprintf(file, "%s0x%02x,", i % 12 == 0 ? "\n    " : " ", saved[i]);
    if (fputs("\n};\n", file) == EOF || fclose(file) != 0)
        fail("cannot write the file");
}

int main(int argc, char **argv)
{
    huffman_message_code *sender, *receiver;
    check(huffman_message_code_train((const uint8_t *)samples, strlen(samples), &sender));

    /* The code goes to the other side once. */
    size_t saved_len = huffman_message_code_saved_len(sender);
    uint8_t *saved = allocate(saved_len);
    check(huffman_message_code_save(sender, saved, saved_len, &saved_len));
    check(huffman_message_code_load(saved, saved_len, &receiver));
    if (argc > 1)
        write_as_c(argv[1], saved, saved_len);
    free(saved);

    /* The samples have no '!', and that is no matter. */
    const char *message = "sensor 9: 20.5 C, battery 3%!";
    uint8_t packet[64], back[64];
    size_t packet_len, len = strlen(message);
    check(huffman_message_encode(sender, (const uint8_t *)message, len, packet, sizeof packet,
                                 &packet_len));
    check(huffman_message_decode(receiver, packet, packet_len, back, sizeof back, &len));
    if (len != strlen(message) || memcmp(back, message, len) != 0)
        fail("the message changed");
    printf("a message of %zu bytes to %zu and back\n", len, packet_len);

    huffman_message_code_free(receiver);
    huffman_message_code_free(sender);
    return 0;
}
