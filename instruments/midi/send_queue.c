#include "send_queue.h"

#include <support/midi_protocol.h>
#include <support/midi_system.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    CABLE_BYTES_PER_SECOND = 3125,
    LEAD_BYTES = 256, /**< How far writing may run ahead, so that short SysEx delays nothing. */
    MOMENT_BYTES = 1024,
    MAX_SYSEX_BYTES = 1 << 20,
};

/** What Roland and Yamaha ask for after a reset. */
static const double reset_seconds = 0.05;

struct queued_message {
    queued_message *next;
    size_t size, written;
    bool paced; /**< It is SysEx, or piled up behind some, and would overflow ALSA as well. */
    uint8_t bytes[];
};

static bool write_paced(send_queue *queue, const uint8_t *bytes, size_t size, double now)
{
    if (!queue->write(queue->context, bytes, size)) {
        return false;
    }
    const smuck_event event = {SMUCK_EVENT_SYSEX, .bytes = bytes, size};
    const bool resets = bytes[0] == MIDI_SYSEX && midi_system_reset_of(&event);
    queue->cable_free = fmax(queue->cable_free, now) + (double)size / CABLE_BYTES_PER_SECOND;
    queue->next_time =
        queue->cable_free + (resets ? reset_seconds : -(double)LEAD_BYTES / CABLE_BYTES_PER_SECOND);
    return true;
}

static void link_last(send_queue *queue, queued_message *message)
{
    message->next = NULL;
    *(queue->first ? &queue->last->next : &queue->first) = message;
    queue->last = message;
}

bool send_queue_add(send_queue *queue, const uint8_t *bytes, size_t size, double now)
{
    const bool is_sysex = bytes[0] == MIDI_SYSEX;
    const bool is_due = !queue->first && now >= queue->next_time;
    if (is_due && !is_sysex && queue->write(queue->context, bytes, size)) {
        return true;
    }
    const bool fits = !is_sysex || queue->sysex_bytes + size <= MAX_SYSEX_BYTES;
    queued_message *message = fits ? malloc(sizeof *message + size) : NULL;
    if (!message) {
        return false;
    }
    queue->sysex_bytes += is_sysex ? size : 0;
    *message = (queued_message){.size = size, .paced = queue->sysex_bytes > 0};
    memcpy(message->bytes, bytes, size);
    link_last(queue, message);
    send_queue_run(queue, now);
    return true;
}

bool send_queue_run(send_queue *queue, double now)
{
    for (bool moved = false; queue->first && now >= queue->next_time; moved = true) {
        queued_message *message = queue->first;
        const uint8_t *bytes = message->bytes + message->written;
        const size_t left = message->size - message->written;
        const size_t size = left < queue->piece_size ? left : queue->piece_size;
        if (message->paced ? !write_paced(queue, bytes, size, now)
                           : !queue->write(queue->context, bytes, size)) {
            return moved;
        }
        message->written += size;
        queue->sysex_bytes -= message->bytes[0] == MIDI_SYSEX ? size : 0;
        if (size == left) {
            queue->first = message->next;
            free(message);
        }
    }
    return true;
}

size_t send_queue_cut_short(send_queue *queue)
{
    const size_t before = queue->sysex_bytes;
    if (before <= MOMENT_BYTES) {
        return 0;
    }
    queued_message *next = queue->first;
    queue->first = NULL;
    queue->sysex_bytes = 0;
    while (next) {
        queued_message *message = next;
        next = message->next;
        if (message->written > 0) {
            message->bytes[message->written] = MIDI_SYSEX_END;
            message->size = message->written + 1;
            queue->sysex_bytes = 1;
        } else if (message->bytes[0] == MIDI_SYSEX || (message->bytes[0] & 0xF0) == MIDI_NOTE_ON) {
            free(message);
            continue;
        }
        link_last(queue, message);
    }
    return before - queue->sysex_bytes;
}

void send_queue_clear(send_queue *queue)
{
    while (queue->first) {
        queued_message *message = queue->first;
        queue->first = message->next;
        free(message);
    }
    *queue = (send_queue){queue->write, queue->context, queue->piece_size};
}
