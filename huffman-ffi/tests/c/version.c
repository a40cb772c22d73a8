#include "test.h"

#if HUFFMAN_VERSION_NUMBER < 10000
#error "the version must be usable by the preprocessor"
#endif

int main(void)
{
    CHECK(huffman_version_number() == HUFFMAN_VERSION_NUMBER);
    printf("%d.%d.%d %s\n", HUFFMAN_VERSION_MAJOR, HUFFMAN_VERSION_MINOR, HUFFMAN_VERSION_PATCH,
           huffman_version());
    return 0;
}
