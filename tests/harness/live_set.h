/** An offline session in this process, at 1,000 samples a second: a beat at 120 is 500 samples. */
#ifndef SMUCK_TEST_LIVE_SET_H
#define SMUCK_TEST_LIVE_SET_H

#include "process.h"

#include <smuck/session.h>

/** The session of the last set_open(), and the error of the last call that failed. */
extern smuck_session *the_set;
extern smuck_error set_error;

/** Frees the last one, as does the program's exit. Its pieces play the sine, and may be scripts. */
void set_open(smuck_session_mode mode);

/** Options from words such as "loop" and "rate=2", to free. */
smuck_options *set_options(const char *const *words);

/** `at` may be null. These two give the session's own result. */
uint64_t set_add(const char *at, const char *const *words);
smuck_status set_commit(const char *target, const char *at, const char *const *settings);

/** Adds a piece that must load. */
#define SET_ADD(at, ...) set_added(set_add(at, WORDS(__VA_ARGS__)))
uint64_t set_added(uint64_t id);

/** A path's JSON, which must be there. It lasts until the program exits. */
const char *set_get(const char *target, const char *path);

/** Runs up to, and not including, `sample`. */
void set_run_to(smuck_sample sample);

/** The notes started since the last call, as "SAMPLE:PITCH ". */
const char *set_take_onsets(void);

/** All that has been logged, a line each. */
const char *set_log(void);

/** The pieces as "ID:NAME:STATE ", and then the waiting commands as "[TEXT] ". */
const char *set_listing(void);

#endif
