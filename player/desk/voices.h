/** Voice allocation: a queue of the free voices and a queue of the held ones, each oldest first. */
#ifndef SMUCK_VOICES_H
#define SMUCK_VOICES_H

#include "mix/payload.h"

#include <smuck/desk.h>

enum { NO_VOICE = -1 };

/** Where a note was written, as a cue gives it. */
typedef struct {
    uint64_t id;
    size_t measure;
} note_origin;

typedef struct {
    smuck_ticket ticket; /**< 0 while it is free. */
    smuck_played_note note;
    note_origin origin;
    double shift; /**< Semitones that SysEx had moved its pitch by when it started. */
    payload *payload;
    int previous;
    int next;
} voice;

typedef struct {
    int first;
    int last;
    int count;
} voice_queue;

typedef struct {
    voice *all;
    int count;
    voice_queue free;
    voice_queue held;
} voice_pool;

/** False if memory ran out. Release `all` with free(). */
bool voices_open(voice_pool *pool, int count);

/** Moves a voice to the back of the other queue. */
void voices_hold(voice_pool *pool, int index);
void voices_release(voice_pool *pool, int index);

#endif
