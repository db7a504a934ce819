#include "client.h"

#include <support/decimal.h>

static const struct {
    const char *name;
    const char *title;
    sound_client *(*make_client)(smuck_error *error);
    bool has_server;
} back_ends[] = {
    [SMUCK_AUDIO_AUTO] = {"auto"},
    [SMUCK_AUDIO_ALSA] = {"alsa", "ALSA", alsa_client_make},
    [SMUCK_AUDIO_PULSE] = {"pulse", "PulseAudio", pulse_client_make, true},
    [SMUCK_AUDIO_JACK] = {"jack", "JACK", jack_client_make, true},
    [SMUCK_AUDIO_NULL] = {"null"},
};

const char *smuck_audio_name(smuck_audio audio)
{
    return (size_t)audio < COUNT_OF(back_ends) ? back_ends[audio].name : NULL;
}

const char *back_end_title(smuck_audio audio)
{
    return (size_t)audio < COUNT_OF(back_ends) ? back_ends[audio].title : NULL;
}

smuck_status back_end_list(smuck_audio audio, device_list *found, smuck_error *error)
{
    sound_client *client = back_ends[audio].make_client(error);
    if (!client) {
        return SMUCK_ERROR_UNAVAILABLE;
    }
    *found = client->list(client);
    client->close(client);
    return SMUCK_OK;
}

static bool wants_default(const device_choice *choice)
{
    return choice->how == CHOOSE_DEFAULT || choice->how == CHOOSE_DEFAULT_OR_FIRST;
}

static const device_info *choose(const device_list *found, const device_choice *choice)
{
    const bool as_typed = choice->how == CHOOSE_AS_TYPED;
    long number = 0;
    if (as_typed && decimal_parse_integer(choice->name, 0, INT32_MAX, &number)) {
        return (size_t)number < found->count ? &found->items[number] : NULL;
    }
    ARRAY_EACH (device, *found) {
        if (wants_default(choice) ? device->is_default : strcmp(device->name, choice->name) == 0) {
            return device;
        }
    }
    ARRAY_EACH (device, *found) {
        if (choice->how == CHOOSE_DEFAULT_OR_FIRST ||
            (as_typed && strcasestr(device->name, choice->name))) {
            return device;
        }
    }
    return NULL;
}

static smuck_status play_chosen(sound_client *client, const device_list *found,
                                device_choice *choice, sound_stream *stream, smuck_error *error)
{
    const char *title = back_ends[choice->audio].title;
    if (found->count == 0) {
        return smuck_fail(error, SMUCK_ERROR_UNAVAILABLE, "%s has no sound device%s", title,
                          back_ends[choice->audio].has_server ? "; is its server running?" : "");
    }
    const device_info *device = choose(found, choice);
    if (!device) {
        return smuck_fail(error, SMUCK_ERROR_UNAVAILABLE, "%s has no sound device '%s'", title,
                          choice->name);
    }
    device_info chosen = *device;
    chosen.is_default &= wants_default(choice);
    smuck_error why;
    stream_reset(stream);
    if (client->play(client, &chosen, stream, &why)) {
        stream->ended = true;
        return smuck_fail(error, why.status, "cannot play through %s: %s", title, why.message);
    }
    choice->how = chosen.is_default ? CHOOSE_DEFAULT : CHOOSE_BY_WHOLE_NAME;
    memcpy(choice->name, chosen.name, sizeof choice->name);
    return SMUCK_OK;
}

sound_client *back_end_play(device_choice *choice, sound_stream *stream, smuck_error *error)
{
    sound_client *client = back_ends[choice->audio].make_client(error);
    if (!client) {
        return NULL;
    }
    device_list found = client->list(client);
    if (play_chosen(client, &found, choice, stream, error)) {
        client->close(client);
        client = NULL;
    }
    ARRAY_FREE(found);
    return client;
}
