/** Between beats and seconds. */
#ifndef SMUCK_TEMPO_MAP_H
#define SMUCK_TEMPO_MAP_H

#include <smuck/beat.h>
#include <support/array.h>

#define DEFAULT_BPM 120.0
#define MIN_SCORE_BPM 1e-3
#define MAX_SCORE_BPM 1e8

typedef struct {
    smuck_beat onset;
    double bpm;
    double beat;    /**< The onset again, for searching. */
    double seconds; /**< The time at the onset. */
} tempo_step;

typedef ARRAY(tempo_step) tempo_map;

#endif
