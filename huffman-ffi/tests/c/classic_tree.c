#include "test.h"

static void a_dollar_is_a_symbol_like_any_other(void)
{
    struct MinHeapNode *root = buildHuffmanTree("$x", (int[]){INT_MAX, 2}, 2);
    CHECK(!isLeaf(root) && root->data == '$' && root->freq == INT_MAX + 2u);
    CHECK(isLeaf(root->left) && root->left->data == 'x' && root->left->freq == 2);
    CHECK(isLeaf(root->right) && root->right->data == '$');

    /* The array is full: one more digit would overrun it. */
    int *prefix = (int *)room(3 * sizeof(int));
    memcpy(prefix, (int[]){1, 0, 1}, 3 * sizeof(int));
    printCodes(root, prefix, 3);
    free(prefix);
    freeHuffmanTree(root);
}

static void a_chain_too_deep_for_recursion(void)
{
    struct MinHeapNode *root = buildHuffmanTree("y", (int[]){0}, 1);
    CHECK(isLeaf(root));
    for (int depth = 0; depth < 300000; depth++) {
        struct MinHeapNode *parent = (struct MinHeapNode *)room(sizeof *parent);
        *parent = (struct MinHeapNode){'$', 0, root, NULL};
        root = parent;
    }
    printCodes(root, NULL, 0);
    freeHuffmanTree(root);
}

int main(void)
{
    a_dollar_is_a_symbol_like_any_other();
    a_chain_too_deep_for_recursion();
    return 0;
}
