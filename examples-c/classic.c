/* The main of the classic program that many courses teach. The library has the rest. */

#include <huffman.h>

int main(void)
{
    char symbols[] = {'a', 'b', 'c', 'd', 'e', 'f'};
    int frequencies[] = {5, 9, 12, 13, 16, 45};

    HuffmanCodes(symbols, frequencies, (int)sizeof symbols);
    return 0;
}
