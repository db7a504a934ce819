/** Whether a score keeps its notes when it is written in a format and read back. */
#ifndef SMUCK_TEST_ROUND_TRIP_H
#define SMUCK_TEST_ROUND_TRIP_H

#include <smuck/score.h>

typedef enum {
    TRIP_KEPT,
    TRIP_EXCUSED, /**< Notes changed, and the writer's warning said that they would. */
    TRIP_CHANGED,
    TRIP_FAILED, /**< It could not be performed, written or read back. */
} trip_result;

/**
 * "json", "musicxml" and "mxl" must keep the written notes exactly, and JSON must give the same
 * text when it is written again. Other formats must keep the performed notes, to MIDI's resolution.
 * `why` says what went wrong, unless the result is TRIP_KEPT.
 */
trip_result round_trip(const smuck_score *score, const char *format, smuck_error *why);

/** The same for a format that holds the written score, comparing what the two scores play. */
trip_result round_trip_played(const smuck_score *score, const char *format, smuck_error *why);

#endif
