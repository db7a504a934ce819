/** Following the music: a call for each note, controller and move of a playhead. */
#ifndef SMUCK_LISTENER_H
#define SMUCK_LISTENER_H

#include <smuck/playhead.h>

SMUCK_BEGIN_DECLARATIONS

typedef struct smuck_listener smuck_listener;

/** More kinds may come, so pass over any that you do not know. */
typedef enum {
    SMUCK_CUE_ON,
    SMUCK_CUE_OFF,
    SMUCK_CUE_CONTROL,
    SMUCK_CUE_PLAY,  /**< It starts or resumes, at `position`. */
    SMUCK_CUE_PAUSE, /**< It was paused or stopped. */
    SMUCK_CUE_JUMP,  /**< While playing, it sought, looped or turned round, at `position`. */
    SMUCK_CUE_END,   /**< It finished its last pass. */
} smuck_cue_kind;

/** Something that happened. It lasts until the listener returns. */
typedef struct {
    smuck_cue_kind kind;
    smuck_sample sample;
    smuck_playhead *head; /**< Null for a desk of no playhead, and if it has been freed. */
    smuck_desk *desk;     /**< For notes and controls; null if it has been freed. */
    size_t part;          /**< A desk of no playhead has its own number, in order of making. */
    int voice;            /**< For notes. */
    const smuck_played_note *note; /**< For notes. */
    const smuck_event *event;      /**< For controls. */
    double position;               /**< For the other kinds. */
    uint64_t note_id;              /**< The note's smuck_note_id(); 0 if it is of no score. */
    size_t measure;                /**< And the smuck_measure_origin() of its measure. */
} smuck_cue;

/** Runs on the conductor at the cue's sample, after what caused it is over. It may do anything. */
typedef void smuck_cue_handler(void *context, const smuck_cue *cue);

/** Listens to one playhead, which owns the listener. Null if memory ran out. */
SMUCK_API smuck_listener *smuck_playhead_listen(smuck_playhead *head, smuck_cue_handler *handler,
                                                void *context);

/** Listens to every playhead and desk. The engine owns the listener. Null if memory ran out. */
SMUCK_API smuck_listener *smuck_engine_listen(smuck_engine *engine, smuck_cue_handler *handler,
                                              void *context);

/** May be called from any handler. */
SMUCK_API void smuck_listener_free(smuck_listener *listener);

SMUCK_END_DECLARATIONS

#endif
