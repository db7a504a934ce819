/* `module.c` and `module.so`: all that a module leaves to smuck. */
#include "compiler.h"
#include "library.h"

#include <orchestra/family.h>
#include <smuck/pitch.h>
#include <support/midi_parameters.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    smuck_voice shown; /**< What the module sees. */
    double *parameters;
    double written_pitch;
    bool key_down;
    bool sounding;
} hosted_voice;

typedef struct {
    module_library library;
    void *shared;
    double *parameters; /**< The whole instrument's, and then each voice's. */
    channel_pitch channel;
    bool pedal;
    int voice_count;
    hosted_voice voices[];
} module_host;

#define EACH_VOICE(voice, host)                                                                    \
    for (hosted_voice *voice = (host)->voices; voice < (host)->voices + (host)->voice_count;       \
         voice++)

static void tune(const module_host *host, hosted_voice *voice)
{
    voice->shown.pitch = voice->written_pitch + host->channel.semitones;
    voice->shown.frequency = smuck_pitch_frequency(voice->shown.pitch);
}

static void release(const module_host *host, hosted_voice *voice)
{
    if (voice->shown.held) {
        voice->shown.held = false;
        if (host->library.module->note_off) {
            host->library.module->note_off(&voice->shown);
        }
    }
}

static void note_on(void *state, int number, const smuck_played_note *note)
{
    module_host *host = state;
    hosted_voice *voice = &host->voices[number];
    release(host, voice);
    memcpy(voice->parameters, host->parameters, host->library.parameter_count * sizeof(double));
    voice->written_pitch = note->pitch;
    voice->key_down = voice->sounding = true;
    tune(host, voice);

    smuck_voice *shown = &voice->shown;
    shown->held = true;
    shown->velocity = note->velocity;
    shown->beats = note->beats;
    shown->seconds = note->seconds;
    if (host->library.module->note_on) {
        shown->text = note->text ? note->text : "";
        shown->numbers = note->numbers;
        shown->number_count = note->number_count;
        host->library.module->note_on(shown);
        shown->text = "";
        shown->numbers = NULL;
        shown->number_count = 0;
    }
}

static void note_off(void *state, int number, const smuck_played_note *note)
{
    (void)note;
    module_host *host = state;
    host->voices[number].key_down = false;
    if (!host->pedal) {
        release(host, &host->voices[number]);
    }
}

static void set_pedal(module_host *host, bool down)
{
    host->pedal = down;
    EACH_VOICE (voice, host) {
        if (!down && !voice->key_down) {
            release(host, voice);
        }
    }
}

static void control(void *state, const smuck_event *event)
{
    module_host *host = state;
    if (channel_pitch_apply(&host->channel, event)) {
        EACH_VOICE (voice, host) {
            if (voice->sounding) {
                tune(host, voice);
            }
        }
    }
    if (event->kind != SMUCK_EVENT_CONTROLLER) {
        return;
    }
    if (event->number == SMUCK_CC_SUSTAIN) {
        set_pedal(host, event->value >= 64);
    } else if (event->number == SMUCK_CC_RESET) {
        set_pedal(host, false);
    }
    if (host->library.module->controller) {
        host->library.module->controller(host->shared, event->number, event->value / 127.0);
    }
}

static void set(void *state, int index, int number, double value)
{
    module_host *host = state;
    const smuck_parameter *parameter = &host->library.module->parameters[index];
    if (parameter->least != parameter->most) {
        value = fmin(fmax(value, parameter->least), parameter->most);
    }
    if (number != SMUCK_EVERY_VOICE) {
        host->voices[number].parameters[index] = value;
        return;
    }
    host->parameters[index] = value;
    EACH_VOICE (voice, host) {
        voice->parameters[index] = value;
    }
}

static bool render(void *state, float *left, float *right, size_t frames)
{
    module_host *host = state;
    const smuck_module *module = host->library.module;
    bool sounding = false;
    EACH_VOICE (voice, host) {
        voice->sounding = voice->sounding && module->render(&voice->shown, left, right, frames);
        sounding = sounding || voice->sounding;
    }
    const bool ringing =
        module->effect && module->effect(host->shared, host->parameters, left, right, frames);
    return sounding || ringing;
}

static void finish(void *state)
{
    set_pedal(state, false);
}

static int find(void *state, const char *name, double *initial)
{
    const module_library *library = &((const module_host *)state)->library;
    for (size_t i = 0; i < library->parameter_count; i++) {
        if (strcmp(name, library->module->parameters[i].name) == 0) {
            *initial = library->module->parameters[i].initial;
            return (int)i;
        }
    }
    return -1;
}

static void list(void *state, smuck_range_visitor *visit, void *context)
{
    const module_library *library = &((const module_host *)state)->library;
    for (size_t i = 0; i < library->parameter_count; i++) {
        const smuck_parameter *each = &library->module->parameters[i];
        const bool bounded = each->least != each->most;
        visit(context, each->name, bounded ? each->least : -INFINITY,
              bounded ? each->most : INFINITY);
    }
}

static void free_host(void *state)
{
    module_host *host = state;
    if (host->shared && host->library.module->destroy) {
        host->library.module->destroy(host->shared);
    }
    EACH_VOICE (voice, host) {
        free(voice->shown.state);
    }
    free(host->parameters);
    module_library_close(&host->library);
    free(host);
}

static const smuck_instrument_type host_type = {
    .size = sizeof host_type,
    .note_on = note_on,
    .note_off = note_off,
    .control = control,
    .set = set,
    .render = render,
    .finish = finish,
    .find = find,
    .free = free_host,
    .list = list,
};

static smuck_status load(module_host *host, const instrument_request *request, smuck_error *error)
{
    byte_buffer code = {0};
    smuck_status status = spec_ends_with(request->spec, ".c")
                              ? module_cache_fetch(request->spec, &code, request->warnings, error)
                              : input_file_read(request->spec, MAX_MODULE_BYTES, &code, error);
    if (!status) {
        status = module_library_open(&host->library, &code, request->spec, error);
    }
    free(code.bytes);
    return status;
}

static smuck_status populate(module_host *host, const instrument_request *request,
                             smuck_error *error)
{
    const smuck_module *module = host->library.module;
    if (module->create) {
        host->shared = module->create(request->sample_rate, host->voice_count);
        if (!host->shared) {
            return smuck_fail(error, SMUCK_ERROR_INPUT, "%s: its create function failed",
                              request->spec);
        }
    }
    const size_t count = host->library.parameter_count;
    host->parameters = calloc(count * (size_t)(host->voice_count + 1) + 1, sizeof(double));
    if (!host->parameters) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    for (size_t i = 0; i < count; i++) {
        host->parameters[i] = module->parameters[i].initial;
    }
    EACH_VOICE (voice, host) {
        voice->parameters = host->parameters + count * (size_t)(voice - host->voices + 1);
        voice->shown = (smuck_voice){
            .state = calloc(1, module->voice_size + 1),
            .shared = host->shared,
            .sample_rate = request->sample_rate,
            .parameters = voice->parameters,
            .text = "",
        };
        if (!voice->shown.state) {
            return smuck_check(error, SMUCK_ERROR_MEMORY);
        }
    }
    return SMUCK_OK;
}

static smuck_instrument *make(const instrument_request *request, smuck_error *error)
{
    module_host *host = calloc(1, sizeof *host + (size_t)request->voices * sizeof *host->voices);
    if (!host) {
        return NULL;
    }
    host->voice_count = request->voices;
    if (load(host, request, error) || populate(host, request, error)) {
        free_host(host);
        return NULL;
    }
    return smuck_instrument_new(&host_type, host, request->spec, request->voices);
}

static bool claims(const char *spec)
{
    return spec_ends_with(spec, ".c") || spec_ends_with(spec, ".so");
}

const instrument_family module_family = {
    .example = "module.c, module.so",
    .claims = claims,
    .make = make,
};
