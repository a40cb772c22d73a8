/* Prints the codes for arguments of the form byte:frequency, in both of the classic ways.
 * Like the classic program, it knows nothing of our header. */

#include <stdio.h>

struct MinHeapNode;
void HuffmanCodes(char data[], int freq[], int size);
struct MinHeapNode *buildHuffmanTree(char data[], int freq[], int size);
void printCodes(struct MinHeapNode *root, int arr[], int top);
void freeHuffmanTree(struct MinHeapNode *root);

int main(int argc, char **argv)
{
    char data[256];
    int freq[256], arr[100], size = argc - 1;
    for (int i = 0; i < size; i++) {
        if (i == 256 || sscanf(argv[i + 1], "%hhu:%d", (unsigned char *)&data[i], &freq[i]) != 2)
            return 2;
    }
    HuffmanCodes(data, freq, size);

    struct MinHeapNode *root = buildHuffmanTree(data, freq, size);
    printCodes(root, arr, 0);
    freeHuffmanTree(root);
    return 0;
}
