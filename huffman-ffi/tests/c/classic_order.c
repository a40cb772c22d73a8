#include "test.h"

int main(void)
{
    printf("before\n");
    HuffmanCodes("abcdef", (int[]){5, 9, 12, 13, 16, 45}, 6);
    printf("after\n");
    return 0;
}
