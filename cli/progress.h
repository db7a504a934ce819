/**
 * A progress bar on standard error. It shows on a terminal only, and only for work that is slow.
 */
#ifndef SMUCK_PROGRESS_H
#define SMUCK_PROGRESS_H

typedef struct {
    double started;
    double next_drawing; /**< Infinite if there is no terminal. */
} progress_bar;

progress_bar progress_start(void);

/** `done` is from 0 to 1, or NaN if the total is unknown. `detail` follows the bar. */
void progress_show(progress_bar *bar, double done, const char *detail);

/** Wipes the bar, at the end or for a message. It comes back when next shown. Any thread. */
void progress_clear(void);

#endif
