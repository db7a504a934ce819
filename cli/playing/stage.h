/** An engine and its orchestra, set up as the command line asks. Pieces play on it. */
#ifndef SMUCK_STAGE_H
#define SMUCK_STAGE_H

#include "arguments.h"
#include "metronome.h"

#include <smuck/device.h>
#include <smuck/orchestra.h>

#include <stdatomic.h>

typedef enum {
    STAGE_LIVE,
    STAGE_RENDERED, /**< Offline, for its sound. */
    STAGE_LISTED,   /**< Offline, for its events: it opens no SoundFont or port. */
} stage_purpose;

/** What the scripts on one stage share. It belongs to the conductor. */
typedef struct script_world script_world;

typedef struct roster roster;

typedef struct {
    stage_purpose purpose;
    smuck_engine *engine;
    smuck_orchestra *orchestra;
    metronome metronome;
    bool records;
    const roster *roster; /**< The daemon's; null on any other stage. */

    atomic_int errands; /**< Threads at work with the orchestra, which closing waits for. */

    script_world *scripts; /**< Null until a script needs it. */
    void (*free_scripts)(script_world *scripts);
} stage;

/** --sample-rate, which every stage takes. */
extern const option_group stage_options;

/** --audio and the other options of a live stage. */
extern const option_group device_options;

/** Reads "0.5", "2ms", "64samp" or "1:30". */
bool time_parse(const char *text, int sample_rate, double *seconds);

/** Reads the option `name`, if it was given, as such a time. */
smuck_status argument_time(const arguments *args, const char *name, int sample_rate, double most,
                           double *seconds, smuck_error *error);

/** A live stage is not yet started. SMUCK_ERROR_UNAVAILABLE means that there is no such device. */
smuck_status stage_open(stage *opened, stage_purpose purpose, const arguments *args,
                        smuck_error *error);

/** A live stage for pieces not yet known, any of which may want the sound device or only a port. */
smuck_status stage_open_for_anything(stage *opened, const arguments *args, smuck_error *error);

/** See smuck_engine_stop(). */
smuck_status stage_stop(stage *stopping, smuck_error *error);

/** Call it after stage_stop(), and after freeing the pieces. */
void stage_close(stage *closing);

#endif
