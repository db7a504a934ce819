#include "command.h"
#include "report.h"

#include <smuck/device.h>
#include <smuck/midi_port.h>

typedef struct {
    const char *back_end;
    int count;
} listing;

static void print_device(void *context, const char *name, int channels, int sample_rate,
                         bool is_default)
{
    listing *list = context;
    char line[256];
    printf("  %-5s %2d  %s (%d channels, %d Hz%s)\n", list->back_end, list->count++,
           printable(name, line, sizeof line), channels, sample_rate,
           is_default ? ", default" : "");
}

/** Says why a back end has listed nothing, if so. */
static void explain_absence(const listing *list, smuck_status status, const smuck_error *error)
{
    if (list->count == 0) {
        printf("  %-5s     %s\n", list->back_end, status ? error->message : "none");
    }
}

static void list_sound_devices(void)
{
    static const smuck_audio back_ends[] = {SMUCK_AUDIO_JACK, SMUCK_AUDIO_PULSE, SMUCK_AUDIO_ALSA};
    puts("Sound devices (--audio BACKEND --device NUMBER)");
    for (size_t i = 0; i < COUNT_OF(back_ends); i++) {
        listing list = {smuck_audio_name(back_ends[i])};
        smuck_error error;
        explain_absence(&list, smuck_audio_list(back_ends[i], print_device, &list, &error), &error);
    }
}

static void print_port(void *context, const char *name)
{
    listing *list = context;
    char line[256];
    printf("  %-5s %2d  %s\n", list->back_end, list->count++, printable(name, line, sizeof line));
}

static void list_midi_ports(smuck_midi_direction direction, const char *title)
{
    puts(title);
    for (smuck_midi_api api = SMUCK_MIDI_ALSA; smuck_midi_api_name(api); api++) {
        listing list = {smuck_midi_api_name(api)};
        smuck_error error;
        explain_absence(&list, smuck_midi_list(api, direction, print_port, &list, &error), &error);
    }
}

static smuck_status run(const smuck_options *args, smuck_error *error)
{
    if (options_expect(args, 0, 0, "nothing", error)) {
        return error->status;
    }
    list_sound_devices();
    list_midi_ports(SMUCK_MIDI_OUTPUT, "MIDI outputs (--midi-api API --midi-out NUMBER)");
    list_midi_ports(SMUCK_MIDI_INPUT, "MIDI inputs (--midi-api API --midi-in NUMBER)");
    return SMUCK_OK;
}

const command command_devices = {
    .name = "devices",
    .operands = "",
    .summary = "List sound devices and MIDI ports",
    .examples = "smuck devices",
    .run = run,
};
