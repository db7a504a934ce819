#include "instrument.h"

#include <stdlib.h>
#include <string.h>

smuck_instrument *smuck_instrument_new(const smuck_instrument_type *type, void *state,
                                       const char *name, int voices)
{
    smuck_instrument_type whole = {0};
    memcpy(&whole, type, type->size < sizeof whole ? type->size : sizeof whole);
    smuck_instrument *made = malloc(sizeof *made + strlen(name) + 1);
    if (!made || voices < 1 || voices > SMUCK_MOST_VOICES) {
        free(made);
        if (whole.free) {
            whole.free(state);
        }
        return NULL;
    }
    *made = (smuck_instrument){
        .type = whole,
        .state = state,
        .voices = voices,
        .references = 1,
        .strip = {.levels = {1, 1, 0}, .targets = {1, 1, 0}},
    };
    memcpy(made->name, name, strlen(name) + 1);
    return made;
}

smuck_instrument *instrument_retain(smuck_instrument *instrument)
{
    instrument->references++;
    return instrument;
}

void smuck_instrument_set_host(smuck_instrument *guest, smuck_instrument *host)
{
    guest->host = instrument_retain(host);
    host->guests++;
}

const char *smuck_instrument_name(const smuck_instrument *instrument)
{
    return instrument->name;
}

void smuck_instrument_free(smuck_instrument *instrument)
{
    while (instrument && --instrument->references == 0) {
        smuck_instrument *host = instrument->host;
        if (instrument->type.free) {
            instrument->type.free(instrument->state);
        }
        free(instrument);
        if (host) {
            host->guests--;
        }
        instrument = host;
    }
}

void message_play(const message *played)
{
    const smuck_instrument_type *type = &played->instrument->type;
    void *state = played->instrument->state;
    if (played->kind == MESSAGE_ON && type->note_on) {
        type->note_on(state, played->voice, &played->note);
    } else if (played->kind == MESSAGE_OFF && type->note_off) {
        type->note_off(state, played->voice, &played->note);
    } else if (played->kind == MESSAGE_CONTROL && type->control) {
        type->control(state, &played->event);
    } else if (played->kind == MESSAGE_SET && type->set) {
        type->set(state, played->set.parameter, played->voice, played->set.value);
    } else if (played->kind == MESSAGE_CHANGE && played->change->apply) {
        played->change->apply(played->change, state);
    } else if (played->kind == MESSAGE_TRANSPORT) {
        type->transport(state, played->transport.playing, played->transport.audible);
    } else if (played->kind == MESSAGE_MIX) {
        type->mix(state, played->mix.gain, played->mix.pan);
    } else if (played->kind == MESSAGE_RETIRE && type->finish) {
        type->finish(state);
    }
}

void message_release(const message *played)
{
    payload_release(played->payload);
    if (played->kind == MESSAGE_CHANGE && played->change->free) {
        played->change->free(played->change);
    }
}
