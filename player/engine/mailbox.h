/** How other threads hand work to the conductor. */
#ifndef SMUCK_MAILBOX_H
#define SMUCK_MAILBOX_H

#include <smuck/engine.h>

#include <pthread.h>

typedef struct letter letter;

typedef struct {
    pthread_mutex_t lock;
    pthread_cond_t arrived;
    pthread_cond_t answered;
    letter *first;
    letter *last;
    bool attended; /**< A conductor thread is reading the mail. */
    pthread_t conductor;
    bool finished; /**< The conductor has nothing left to play. */
} mailbox;

void mailbox_open(mailbox *box);
void mailbox_close(mailbox *box);

bool mailbox_post(mailbox *box, smuck_action *action, void *context);

/** Has the conductor thread run `action`. False if there is none, or if this is that thread. */
bool mailbox_call(mailbox *box, smuck_action *action, void *context);

/** Whether the calling thread is the one that reads the mail. */
bool mailbox_is_read_here(mailbox *box);

/** Waits until the conductor has finished, or until `deadline` on the monotonic clock. */
bool mailbox_await_finish(mailbox *box, double deadline);

/* The rest is for the conductor. */

/** Runs the oldest letter. False if there is none. */
bool mailbox_run_next(mailbox *box);

/** Makes the calling thread the one that reads the mail, and wakes mailbox_await_attention(). */
void mailbox_attend(mailbox *box);
void mailbox_await_attention(mailbox *box);

/** Gives up reading the mail. False if there is still a letter. */
bool mailbox_leave(mailbox *box);

/** Says whether the music has finished, and sleeps until a letter comes or until `deadline`. */
void mailbox_rest(mailbox *box, bool finished, double deadline);

#endif
