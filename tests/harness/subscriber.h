/** The notes that a daemon plays, as a subscriber hears them. A test may have one subscriber. */
#ifndef SMUCK_TEST_SUBSCRIBER_H
#define SMUCK_TEST_SUBSCRIBER_H

#include "daemon.h"

/** Subscribes, and forgets what was heard before. */
void subscriber_gather(void);

/**
 * The sample of the `n`th event of this kind and pitch, counting from 0, once it has come. Fails
 * the test if it does not.
 */
int64_t heard(const char *kind, double pitch, int n);

/** The same for the first that is at `sample` or later. */
int64_t heard_from(const char *kind, double pitch, int64_t sample);

/** How many have come up to now. */
int heard_count(const char *kind, double pitch);

/** The ons less the offs, up to now. */
int notes_left_on(void);

#endif
