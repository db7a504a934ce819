/**
 * Arctic, the language of functions of time; docs/arctic.md describes it. A program can be run step
 * by step, turned into a score, or given to a playhead as a curve. Times are seconds.
 */
#ifndef SMUCK_ARCTIC_H
#define SMUCK_ARCTIC_H

#include <smuck/playhead.h>

SMUCK_BEGIN_DECLARATIONS

/** A program. It never changes, so any threads may share it. */
typedef struct smuck_arctic smuck_arctic;

/** A program under way. It holds only the instances that are active. */
typedef struct smuck_arctic_run smuck_arctic_run;

/** `name` is what messages call the text, and `seed` decides what `irnd` gives. Null on failure. */
SMUCK_API smuck_arctic *smuck_arctic_parse(const char *text, const char *name, uint64_t seed,
                                           smuck_error *error);

/** Lets go of the program. Runs and playheads keep it for as long as they need it. */
SMUCK_API void smuck_arctic_free(smuck_arctic *program);

/**
 * The name of each `out` function, as declared; null past the last. A program that declares none
 * has one called "value", which is its last statement.
 */
SMUCK_API const char *smuck_arctic_output(const smuck_arctic *program, size_t index);

/** Whether it mentions `play`. */
SMUCK_API bool smuck_arctic_has_notes(const smuck_arctic *program);

/** Runs it to its end, and gives its notes as one part at 60 bpm. Null on failure. */
SMUCK_API smuck_score *smuck_arctic_score(smuck_arctic *program, smuck_error *error);

/**
 * A run at time 0, which begins when it is first moved on, so its inputs can be set before that.
 * Null on failure. After any later failure, a run can only be freed.
 */
SMUCK_API smuck_arctic_run *smuck_arctic_run_new(smuck_arctic *program, smuck_error *error);
SMUCK_API void smuck_arctic_run_free(smuck_arctic_run *run);

/** Moves on to `time`, unless it is past that. The size of the steps does not change the result. */
SMUCK_API smuck_status smuck_arctic_advance(smuck_arctic_run *run, double time, smuck_error *error);

/** Moves on until all is over, and gives the time of that. SMUCK_ERROR_LIMIT if it never is. */
SMUCK_API smuck_status smuck_arctic_finish(smuck_arctic_run *run, double *end, smuck_error *error);

/** An output's value at the time last advanced to. */
SMUCK_API double smuck_arctic_value(const smuck_arctic_run *run, size_t output);

/** Gives an `in` function its value from now on. SMUCK_ERROR_ARGUMENT leaves the run as it was. */
SMUCK_API smuck_status smuck_arctic_set(smuck_arctic_run *run, const char *input, double value,
                                        smuck_error *error);

/**
 * Has a curve set `path` of an attached playhead at each tick, in place of any curve that did; a
 * null `program` only removes that. The curve is the output that is named like the end of the path,
 * or else the only one. Its time starts now, passes while the playhead plays, and starts again
 * after a stop. A curve for `rate` multiplies the rate that was last set in any other way.
 *
 * An error while it plays ends the curve, and goes to `failures`, or if that is null to the
 * engine's warnings. The path `in.NAME` of smuck_playhead_set() sets an `in` function, and the text
 * of a program can be given to the path `curve.PATH`. A desk of no playhead has those paths too.
 */
SMUCK_API smuck_status smuck_playhead_automate(smuck_playhead *head, const char *path,
                                               smuck_arctic *program,
                                               const smuck_warnings *failures, smuck_error *error);

/**
 * The same for the shapes of notes, whose path is `shapes`. A prototype that is named for a part is
 * instantiated for each of its notes, and its outputs set the parameters of that note's voice.
 */
SMUCK_API smuck_status smuck_playhead_shape(smuck_playhead *head, smuck_arctic *program,
                                            const smuck_warnings *failures, smuck_error *error);

SMUCK_END_DECLARATIONS

#endif
