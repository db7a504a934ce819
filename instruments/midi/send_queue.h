/**
 * Holds messages back, in order, so that SysEx leaves no faster than a MIDI cable carries it. ALSA
 * has one page of memory for what a cable has yet to take, and drops what does not fit.
 */
#ifndef SMUCK_MIDI_SEND_QUEUE_H
#define SMUCK_MIDI_SEND_QUEUE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct queued_message queued_message;

/** Give the first three, and zero the rest. Times are seconds on any one clock. */
typedef struct {
    /** False if there is no room now. */
    bool (*write)(void *context, const uint8_t *bytes, size_t size);
    void *context;
    size_t piece_size; /**< A longer message is written in pieces of exactly this size. */

    queued_message *first, *last;
    size_t sysex_bytes; /**< That are still to be written. */
    double cable_free;  /**< When a cable would have carried what was written. */
    double next_time;   /**< When more may be written. */
} send_queue;

/** Writes the message now, or keeps a copy. False if it is lost, because too much is waiting. */
bool send_queue_add(send_queue *queue, const uint8_t *bytes, size_t size, double now);

/** Writes what may be written by `now`. False if `write` refused the first thing that it tried. */
bool send_queue_run(send_queue *queue, double now);

/**
 * If the SysEx would take more than a moment, forgets it and the note ons, and ends a message that
 * was begun. Returns the bytes of SysEx that were lost.
 */
size_t send_queue_cut_short(send_queue *queue);

void send_queue_clear(send_queue *queue);

#endif
