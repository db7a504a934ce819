/* Packets come from the network, so any bytes must give sound orders or none. */
#include "target.h"

#include <control/osc_packet.h>

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

static bool is_sound(const osc_message *order)
{
    return memchr(order->target, 0, sizeof order->target) &&
           memchr(order->path, 0, sizeof order->path) && isfinite(order->time) &&
           order->time >= 0 && (order->verb != OSC_SET || isfinite(order->value));
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    /* The copy is aligned, and ends where the packet does. */
    uint32_t *words = malloc(size ? size : 1);
    if (!words) {
        return 0;
    }
    memcpy(words, bytes, size);
    osc_packet packet;
    osc_packet_read(&packet, words, size);
    for (size_t i = 0; i < packet.count; i++) {
        if (i == OSC_PACKET_MESSAGES || !is_sound(&packet.messages[i])) {
            abort();
        }
    }
    free(words);
    return 0;
}
