/*
 * SoundFont presets, played by FluidSynth: `gm`, `gm:violin`, `gm:40` and `font.sf2:BANK:PRESET`.
 *
 * Parts share one synthesizer, and its effects, unless an offline engine has threads to spare. The
 * effects are linear, so several synthesizers sum to the sound of one as long as their effects have
 * run for the same time; so parts are spread out only before time starts.
 */
#include "spec.h"
#include "voice_reset.h"

#include <support/array.h>

#include <glib.h>

/** Each synthesizer repeats the reverb's work, so more than this gain nothing. */
enum { MAX_SIDE_BY_SIDE = 8 };

typedef struct {
    font_synth *synth;
    smuck_instrument *host;
    int next_channel; /**< Channels are used in turn, so that an old part's tail is left alone. */
    double load;
} section;

typedef struct {
    char path[PATH_MAX];
    ARRAY(section) sections;
    font_synth *spare; /**< For probing presets. */
} loaded_font;

typedef ARRAY(loaded_font) font_list;

static void close_fonts(void *shared)
{
    font_list *fonts = shared;
    ARRAY_EACH (font, *fonts) {
        ARRAY_EACH (each, font->sections) {
            smuck_instrument_free(each->host);
        }
        ARRAY_FREE(font->sections);
        synth_free(font->spare);
    }
    ARRAY_FREE(*fonts);
}

/** Null if memory ran out. */
static loaded_font *find_font(font_list *fonts, const char *path)
{
    loaded_font wanted = {0};
    if (!realpath(path, wanted.path)) {
        g_strlcpy(wanted.path, path, sizeof wanted.path);
    }
    ARRAY_EACH (font, *fonts) {
        if (strcmp(font->path, wanted.path) == 0) {
            return font;
        }
    }
    return ARRAY_PUSH(*fonts, wanted) ? &ARRAY_LAST(*fonts) : NULL;
}

static section *add_section(loaded_font *font, const char *path, const instrument_request *request,
                            smuck_error *error)
{
    font_synth *synth = synth_new(path, request->sample_rate, error);
    if (!synth) {
        return NULL;
    }
    synth->never_rests = !smuck_engine_is_live(request->engine);
    smuck_instrument *host = synth_host(synth);
    if (!host || (synth->never_rests && !voice_reset_enable(synth)) ||
        !ARRAY_PUSH(font->sections, (section){synth, host})) {
        smuck_instrument_free(host);
        return NULL;
    }
    return &ARRAY_LAST(font->sections);
}

static bool is_before_time(const instrument_request *request)
{
    return !smuck_engine_is_live(request->engine) && smuck_engine_now(request->engine) == 0;
}

static section *choose_section(loaded_font *font, const char *path,
                               const instrument_request *request, smuck_error *error)
{
    const int threads = is_before_time(request) ? smuck_engine_threads(request->engine) : 1;
    const size_t wanted = threads < MAX_SIDE_BY_SIDE ? (size_t)threads : MAX_SIDE_BY_SIDE;
    section *lightest = NULL;
    ARRAY_EACH (each, font->sections) {
        if (each->synth->guests < SYNTH_CHANNELS && (!lightest || each->load < lightest->load)) {
            lightest = each;
        }
    }
    return lightest && (font->sections.count >= wanted || lightest->load == 0)
               ? lightest
               : add_section(font, path, request, error);
}

/** What a part will ask of its synthesizer. */
typedef struct {
    double beats; /**< Of all its notes together. */
    bool sends_chorus;
    bool programs[128];
} part_survey;

static part_survey survey(const smuck_part *part)
{
    part_survey found = {0};
    found.programs[part ? smuck_part_get(part, SMUCK_PART_PROGRAM) : 0] = true;
    for (size_t m = 0; part && m < smuck_part_measure_count(part); m++) {
        const smuck_measure *measure = smuck_part_measure(part, m);
        for (size_t i = 0; i < smuck_measure_note_count(measure); i++) {
            const smuck_note *note = smuck_measure_note(measure, i);
            const double release = 0.5;
            found.beats += smuck_note_is_rest(note)
                               ? 0
                               : smuck_beat_to_double(smuck_note_length(note)) + release;
        }
        for (size_t i = 0; i < smuck_measure_event_count(measure); i++) {
            const smuck_event *event = smuck_measure_event(measure, i);
            if (event->kind == SMUCK_EVENT_PROGRAM) {
                found.programs[event->value] = true;
            }
            found.sends_chorus |= event->kind == SMUCK_EVENT_CONTROLLER &&
                                  event->number == SMUCK_CC_CHORUS && event->value > 0;
        }
    }
    return found;
}

/** A chorus that will be needed starts with time, so that it is in step on every synthesizer. */
static void foresee(loaded_font *font, section *chosen, preset_choice choice,
                    const instrument_request *request)
{
    part_survey needs = survey(request->part);
    chosen->load += needs.beats;
    for (int program = 0; program < 128 && !needs.sends_chorus && !chosen->synth->has_chorus;
         program++) {
        if (choice.fixed ? program == choice.program : needs.programs[program]) {
            font->spare =
                font->spare ? font->spare : synth_new(font->path, request->sample_rate, NULL);
            needs.sends_chorus =
                font->spare && synth_probe_chorus(font->spare, choice.bank, program);
        }
    }
    if (needs.sends_chorus) {
        synth_need_chorus(chosen->synth);
    }
}

static smuck_instrument *take_channel(section *chosen, preset_choice choice,
                                      const instrument_request *request)
{
    while (chosen->synth->taken[chosen->next_channel]) {
        chosen->next_channel = (chosen->next_channel + 1) % SYNTH_CHANNELS;
    }
    smuck_instrument *made =
        channel_new(chosen->synth, chosen->next_channel, choice, request->spec, request->voices);
    chosen->next_channel = (chosen->next_channel + 1) % SYNTH_CHANNELS;
    if (made) {
        smuck_instrument_set_host(made, chosen->host);
    }
    return made;
}

static smuck_instrument *make(const instrument_request *request, smuck_error *error)
{
    font_spec spec;
    if (font_spec_parse(request, &spec, error)) {
        return NULL;
    }
    if (request_setting(request, "soundless")) {
        return request_silence(request, error);
    }
    if (font_spec_locate(request, &spec, error)) {
        return NULL;
    }
    loaded_font *font = find_font(request->shared, spec.font);
    section *chosen = font ? choose_section(font, spec.font, request, error) : NULL;
    if (!chosen) {
        return NULL;
    }
    const font_synth *synth = chosen->synth;
    if (spec.exact &&
        !synth->fluid.fluid_sfont_get_preset(synth->font, spec.choice.bank, spec.choice.program)) {
        smuck_fail(error, SMUCK_ERROR_INPUT, "%s has no preset %d in bank %d", spec.font,
                   spec.choice.program, spec.choice.bank);
        return NULL;
    }
    if (is_before_time(request)) {
        foresee(font, chosen, spec.choice, request);
    }
    return take_channel(chosen, spec.choice, request);
}

const instrument_family soundfont_family = {
    "gm:violin, font.sf2:0:40", font_spec_claims, make,
    sizeof(font_list),          close_fonts,      .harmless = true};
