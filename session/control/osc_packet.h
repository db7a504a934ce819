/** Reading the messages in a packet of Open Sound Control 1.0. */
#ifndef SMUCK_OSC_PACKET_H
#define SMUCK_OSC_PACKET_H

#include <stddef.h>
#include <stdint.h>

enum { OSC_PACKET_BYTES = 8192, OSC_PACKET_MESSAGES = 64 };

typedef struct {
    enum { OSC_SET, OSC_SUSPEND, OSC_RESUME } verb;
    char target[64];
    char path[192];
    double value;
    double time; /**< Since 1970; 0 for at once. */
} osc_message;

typedef struct {
    osc_message messages[OSC_PACKET_MESSAGES];
    size_t count;
    const char *complaint; /**< Why something in it was left out, or null. */
} osc_packet;

/**
 * A message that is not for smuck is left out alone. A packet that cannot be cut into messages, or
 * is past a limit, gives no messages. `words` is not read if `size`, in bytes, is past the limit.
 */
void osc_packet_read(osc_packet *packet, const uint32_t *words, size_t size);

#endif
