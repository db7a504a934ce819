/* --midi-clock. */
#include "accessory.h"

#include <smuck/midi_port.h>

typedef struct {
    accessory base;
    smuck_midi_clock *clock;
} clock_accessory;

static smuck_status attach(accessory *self, piece *to, smuck_error *error)
{
    return smuck_check(error, smuck_midi_clock_follow(((clock_accessory *)self)->clock, to->head));
}

static void free_accessory(accessory *self)
{
    smuck_midi_clock_free(((clock_accessory *)self)->clock);
    g_free(self);
}

smuck_status midi_clock_load(const piece *owner, accessory **loaded, smuck_error *error)
{
    const char *port = option_text(owner->options, "midi-clock");
    if (!port || owner->session->mode == SMUCK_SESSION_SILENT) {
        return SMUCK_OK;
    }
    port = *port ? port : option_text(owner->options, "midi-out");
    if (!port) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "--midi-clock needs --midi-out, or its own port: --midi-clock=PORT");
    }
    const smuck_midi_api api = (smuck_midi_api)option_number(owner->options, "midi-api", 0);
    smuck_midi_clock *clock = smuck_midi_clock_new(owner->session->orchestra, api, port, error);
    if (!clock) {
        return error->status;
    }
    clock_accessory *made = g_new(clock_accessory, 1);
    *made = (clock_accessory){{.attach = attach, .free = free_accessory}, clock};
    *loaded = &made->base;
    return SMUCK_OK;
}
