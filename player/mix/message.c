#include "message.h"

#include "instrument.h"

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
