/** Ending cleanly on Ctrl-C, SIGTERM and SIGHUP. */
#ifndef SMUCK_INTERRUPT_H
#define SMUCK_INTERRUPT_H

#include <stdbool.h>

/** From now on those signals are only noted. The third one ends the program at once. */
void interrupt_catch(void);

/** How long a signal may take to end the program, since a stopped server can hang any call. */
#define INTERRUPT_SECONDS 1.8

/** If the program is still running this long after the first one, that ends it at once too. */
void interrupt_set_deadline(double seconds);

/** While it is suspended, the deadline does nothing. If it passed, there is then a second more. */
void interrupt_suspend_deadline(bool suspended);

/** `tidy` runs, in the signal handler, before the program is ended at once. */
void interrupt_on_last_resort(void (*tidy)(void));

/** The signal that came, or 0. Any thread. */
int interrupt_signal(void);

/** A descriptor that turns readable when one comes, for poll(). Do not read from it. */
int interrupt_descriptor(void);

/** interrupt_catch() for a command that normally ends by a signal, which is not passed on. */
void interrupt_welcome(void);

/** If a signal came, ends the program by it, so that a shell's loop stops too. */
void interrupt_pass_on(void);

#endif
