#include "backend.h"

#include <support/array.h>

#include <glib.h>

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

const char *smuck_midi_api_name(smuck_midi_api api)
{
    static const char *const names[] = {
        [SMUCK_MIDI_AUTO] = "auto", [SMUCK_MIDI_ALSA] = "alsa", [SMUCK_MIDI_JACK] = "jack"};
    return (size_t)api < COUNT_OF(names) ? names[api] : NULL;
}

RtMidiPtr midi_backend_new_client(const midi_backend *backend)
{
    const enum RtMidiApi api = RTMIDI_API_LINUX_ALSA;
    RtMidiPtr client = backend->direction == SMUCK_MIDI_OUTPUT
                           ? backend->rtmidi.rtmidi_out_create(api, "smuck")
                           : backend->rtmidi.rtmidi_in_create(api, "smuck", 1);
    if (client && !client->ok) {
        midi_backend_free_client(backend, client);
        return NULL;
    }
    return client;
}

void midi_backend_free_client(const midi_backend *backend, RtMidiPtr client)
{
    if (client && backend->direction == SMUCK_MIDI_OUTPUT) {
        backend->rtmidi.rtmidi_out_free(client);
    } else if (client) {
        backend->rtmidi.rtmidi_in_free(client);
    }
}

smuck_status midi_backend_open(midi_backend *backend, smuck_midi_api api,
                               smuck_midi_direction direction, smuck_error *error)
{
    *backend = (midi_backend){.api = api, .direction = direction};
    if (api != SMUCK_MIDI_ALSA && api != SMUCK_MIDI_JACK) {
        smuck_fail(error, SMUCK_ERROR_ARGUMENT, "the MIDI back end must be ALSA or JACK");
        return SMUCK_ERROR_ARGUMENT;
    }
    if (api == SMUCK_MIDI_JACK) {
        backend->jack = jack_midi_new(direction, error);
        return backend->jack ? SMUCK_OK : SMUCK_ERROR_UNAVAILABLE;
    }
    // Looks first, because without a sequencer both ALSA and RtMidi print complaints.
    const int sequencer = open("/dev/snd/seq", O_RDWR | O_CLOEXEC);
    if (sequencer < 0) {
        smuck_fail(error, SMUCK_ERROR_UNAVAILABLE, "no ALSA sequencer (/dev/snd/seq: %s)",
                   strerror(errno));
        return SMUCK_ERROR_UNAVAILABLE;
    }
    close(sequencer);
    if (LAZY_LOAD(&backend->rtmidi, RTMIDI_FUNCTIONS, SMUCK_RTMIDI_SONAME, error)) {
        return SMUCK_ERROR_UNAVAILABLE;
    }
    backend->lister = midi_backend_new_client(backend);
    return backend->lister
               ? SMUCK_OK
               : smuck_fail(error, SMUCK_ERROR_UNAVAILABLE, "the ALSA sequencer refused a client");
}

void midi_backend_close(midi_backend *backend)
{
    jack_midi_free(backend->jack);
    midi_backend_free_client(backend, backend->lister);
    backend->jack = NULL;
    backend->lister = NULL;
}

char **midi_backend_list(const midi_backend *backend)
{
    if (backend->jack) {
        return jack_midi_list(backend->jack);
    }
    const unsigned count = backend->rtmidi.rtmidi_get_port_count(backend->lister);
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    for (unsigned i = 0; i < count; i++) {
        char name[MIDI_NAME_SIZE] = "";
        backend->rtmidi.rtmidi_get_port_name(backend->lister, i, name, &(int){sizeof name});
        g_strv_builder_add(names, name);
    }
    return g_strv_builder_end(names);
}

smuck_status smuck_midi_list(smuck_midi_api api, smuck_midi_direction direction,
                             smuck_midi_visitor *visit, void *context, smuck_error *error)
{
    midi_backend backend;
    const smuck_status status = midi_backend_open(&backend, api, direction, error);
    if (!status) {
        g_auto(GStrv) names = midi_backend_list(&backend);
        for (char **name = names; *name; name++) {
            visit(context, *name);
        }
        midi_backend_close(&backend);
    }
    return status;
}
