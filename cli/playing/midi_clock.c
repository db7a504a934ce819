#include "midi_options.h"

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
    free(self);
}

smuck_status midi_clock_load(stage *on, const arguments *args, smuck_score *score,
                             accessory **loaded, smuck_error *error)
{
    (void)score;
    const char *port = argument(args, "midi-clock");
    if (!port || on->purpose == STAGE_LISTED) {
        return SMUCK_OK;
    }
    port = *port ? port : argument(args, "midi-out");
    if (!port) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "--midi-clock needs --midi-out, or its own port: --midi-clock=PORT");
    }
    smuck_midi_api api = SMUCK_MIDI_AUTO;
    if (midi_api_argument(args, &api, error)) {
        return error->status;
    }
    smuck_midi_clock *clock = smuck_midi_clock_new(on->orchestra, api, port, error);
    if (!clock) {
        return error->status;
    }
    clock_accessory *made = malloc(sizeof *made);
    if (!made) {
        smuck_midi_clock_free(clock);
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    *made = (clock_accessory){{.attach = attach, .free = free_accessory}, clock};
    *loaded = &made->base;
    return SMUCK_OK;
}
