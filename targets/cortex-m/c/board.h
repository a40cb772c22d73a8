/* What the firmware needs from qemu's board: the host's files and console, and a gauge for the stack. */

#ifndef BOARD_H
#define BOARD_H

#include <stddef.h>
#include <stdint.h>

/* Reads a file of the host's into `buffer`, and returns its length. */
size_t board_read(const char *name, uint8_t *buffer, size_t cap);
void board_write(const char *name, const uint8_t *bytes, size_t len);

/* Prints a figure on a line of its own. */
void board_report(const char *name, size_t bytes);
/* Stops the emulator with a message and a status of 1. */
__attribute__((noreturn)) void board_fail(const char *message);

/* Paints the free stack. The lowest word that has lost its paint is how far later calls got. */
void board_paint_stack(void);
size_t board_stack_used(void);

#endif
