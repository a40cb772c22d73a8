/* Compiles only if the header declares none of these. */

#define HUFFMAN_NO_CLASSIC
#include <huffman.h>

struct MinHeapNode {
    int own;
};
int HuffmanCodes, buildHuffmanTree, printCodes, isLeaf, freeHuffmanTree;
