/**
 * The terminal, taken over for a full-screen view. It is given back on every way out that a program
 * can see: leaving, exit, and any fatal signal.
 */
#ifndef SMUCK_TERMINAL_H
#define SMUCK_TERMINAL_H

#include <stdbool.h>

/** Beyond the bytes that keys send. */
typedef enum { KEY_NONE = -1, KEY_UP = 256, KEY_DOWN, KEY_RIGHT, KEY_LEFT, KEY_HOME } special_key;

typedef struct {
    int columns;
    int rows;
    bool has_colour;
    bool has_unicode;
} screen;

/** False, with nothing changed, unless standard output is a terminal that we are in front of. */
bool terminal_enter(void);
void terminal_leave(void);

/** Gives it back for a while, as for Ctrl-Z. terminal_screen() takes it again. */
void terminal_release(void);

/** As it is now, after any resize. Its rows are 0 while we are in the background. */
screen terminal_screen(void);

/** True once after the screen has been lost, to a resize or to Ctrl-Z. */
bool terminal_needs_redraw(void);

/** Waits up to `seconds` for a key, or for an interruption. */
int terminal_key(double seconds);

#endif
