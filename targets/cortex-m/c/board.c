/* Start-up, and Arm's semihosting calls. */

#include "board.h"

enum { OPEN = 0x01, WRITE = 0x05, READ = 0x06, LENGTH = 0x0c, EXIT = 0x20 };
/* On the console, the mode of writing picks standard output, and that of appending standard error. */
enum { READING = 1, WRITING = 5, APPENDING = 9 };
enum { APPLICATION_EXIT = 0x20026 };
enum { PAINT = 0x5ac4ce55, PAINTED_WORDS = 16 << 10 };

static uintptr_t host(uintptr_t operation, uintptr_t a, uintptr_t b, uintptr_t c)
{
    const uintptr_t arguments[] = {a, b, c};
    register uintptr_t result __asm__("r0") = operation;
    register const uintptr_t *block __asm__("r1") = arguments;
    __asm__ volatile("bkpt 0xab" : "+r"(result) : "r"(block) : "memory");
    return result;
}

__attribute__((noreturn)) static void stop(int status)
{
    for (;;)
        host(EXIT, APPLICATION_EXIT, (uintptr_t)status, 0);
}

static size_t length_of(const char *text)
{
    size_t len = 0;
    while (text[len] != '\0')
        len++;
    return len;
}

static uintptr_t open_file(const char *name, uintptr_t mode)
{
    return host(OPEN, (uintptr_t)name, mode, length_of(name));
}

static void print(uintptr_t mode, const char *text)
{
    host(WRITE, open_file(":tt", mode), (uintptr_t)text, length_of(text));
}

void board_fail(const char *message)
{
    print(APPENDING, message);
    print(APPENDING, "\n");
    stop(1);
}

/* Reading and writing give the number of bytes left undone, and a failure to measure gives -1. */
size_t board_read(const char *name, uint8_t *buffer, size_t cap)
{
    uintptr_t file = open_file(name, READING), len = host(LENGTH, file, 0, 0);
    if (len > cap || host(READ, file, (uintptr_t)buffer, len) != 0)
        board_fail("cannot read the input");
    return len;
}

void board_write(const char *name, const uint8_t *bytes, size_t len)
{
    if (host(WRITE, open_file(name, WRITING), (uintptr_t)bytes, len) != 0)
        board_fail("cannot write the output");
}

void board_report(const char *name, size_t bytes)
{
    char line[16], *start = line + sizeof line;
    *--start = '\0';
    *--start = '\n';
    do
        *--start = (char)('0' + bytes % 10);
    while ((bytes /= 10) > 0);
    *--start = ' ';
    print(WRITING, name);
    print(WRITING, start);
}

static volatile uint32_t *painted_top;

/* With no interrupt enabled, nothing lives below the stack pointer. */
void board_paint_stack(void)
{
    __asm__ volatile("mov %0, sp" : "=r"(painted_top));
    for (volatile uint32_t *word = painted_top - PAINTED_WORDS; word < painted_top; word++)
        *word = PAINT;
}

size_t board_stack_used(void)
{
    size_t words = PAINTED_WORDS;
    while (words > 0 && *(painted_top - words) == PAINT)
        words--;
    if (words == PAINTED_WORDS)
        board_fail("the stack grew past the paint");
    return words * sizeof *painted_top;
}

/* These come from board.ld. */
extern uint32_t bss_start[], bss_end[], stack_top[];
int main(void);

void board_reset(void)
{
    for (volatile uint32_t *word = bss_start; word < bss_end; word++)
        *word = 0;
    stop(main());
}

static void fault(void)
{
    board_fail("fault");
}

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*reset)(void), (*interrupt)(void), (*hard_fault)(void);
} vectors = {stack_top, board_reset, fault, fault};
