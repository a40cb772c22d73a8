#include "test.h"

static void refused(char *data, int *freq, int size)
{
    HuffmanCodes(data, freq, size);
    CHECK(buildHuffmanTree(data, freq, size) == NULL);
}

int main(void)
{
    int freq[] = {1, 2, -3};
    refused("abc", freq, 0);
    refused("abc", freq, INT_MIN);
    refused(NULL, freq, 2);
    refused("abc", NULL, 2);
    refused("abc", freq, 3);

    /* The sum passes UINT_MAX: the codes are right, but no node can hold it. */
    refused("abc", (int[]){INT_MAX - 2, INT_MAX, INT_MAX - 1}, 3);

    struct MinHeapNode leaf = {'a', 1, NULL, NULL};
    printCodes(NULL, freq, 0);
    printCodes(&leaf, NULL, 1);
    printCodes(&leaf, freq, -1);
    CHECK(!isLeaf(NULL));
    freeHuffmanTree(NULL);
    return 0;
}
