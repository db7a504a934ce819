#include <orchestra/family.h>
#include <support/array.h>
#include <support/decimal.h>

#include <glib.h>

#include <pthread.h>
#include <stdatomic.h>
#include <strings.h>

static bool claims_silence(const char *spec)
{
    return strcmp(spec, "silent") == 0;
}

smuck_instrument *request_silence(const instrument_request *request, smuck_error *error)
{
    (void)error;
    static const smuck_instrument_type type = {sizeof type};
    return smuck_instrument_new(&type, NULL, request->spec, request->voices);
}

static const instrument_family silent_family = {"silent", claims_silence, request_silence,
                                                .harmless = true};

static const instrument_family *const families[] = {
    &midi_family,      &osc_family,    &patch_family,  &sine_family,
    &soundfont_family, &module_family, &silent_family,
};

struct smuck_orchestra {
    smuck_engine *engine;
    atomic_bool font_missed;
    struct {
        pthread_mutex_t lock;
        void *shared;
    } states[COUNT_OF(families)];
};

const char *request_setting(const instrument_request *request, const char *name)
{
    const size_t size = strlen(name);
    const char *value = NULL;
    for (const char *const *each = request->settings; each && *each; each++) {
        if (strncmp(*each, name, size) == 0 && (*each)[size] == '=') {
            value = *each + size + 1;
        }
    }
    return value;
}

bool spec_ends_with(const char *spec, const char *suffix)
{
    const size_t size = strlen(spec);
    return size >= strlen(suffix) && strcasecmp(spec + size - strlen(suffix), suffix) == 0;
}

/** Null if none claims it. */
static const instrument_family *family_of(const char *spec)
{
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        if (families[i]->claims(spec)) {
            return families[i];
        }
    }
    return NULL;
}

static size_t index_of(const instrument_family *family)
{
    size_t index = 0;
    while (families[index] != family) {
        index++;
    }
    return index;
}

instrument_request orchestra_enter(smuck_orchestra *orchestra, const instrument_family *family)
{
    const size_t index = index_of(family);
    pthread_mutex_lock(&orchestra->states[index].lock);
    return (instrument_request){.engine = orchestra->engine,
                                .warnings = smuck_engine_warnings(orchestra->engine),
                                .shared = orchestra->states[index].shared};
}

void orchestra_leave(smuck_orchestra *orchestra, const instrument_family *family)
{
    pthread_mutex_unlock(&orchestra->states[index_of(family)].lock);
}

static smuck_instrument *make(smuck_orchestra *orchestra, instrument_request request,
                              const char *spec, smuck_error *error)
{
    const instrument_family *family = family_of(spec);
    if (!family) {
        smuck_fail(error, SMUCK_ERROR_ARGUMENT, "'%s' is no instrument; they are written like",
                   spec);
        for (size_t i = 0; i < COUNT_OF(families); i++) {
            smuck_fail(error, error->status, "%s%s %s", error->message, i ? "," : "",
                       families[i]->example);
        }
        return NULL;
    }
    if (family->dispensable && request_setting(&request, "soundless")) {
        family = &silent_family;
    }
    request.spec = spec;
    request.shared = orchestra_enter(orchestra, family).shared;
    smuck_error problem;
    smuck_check(&problem, SMUCK_ERROR_MEMORY);
    smuck_instrument *made = family->make(&request, &problem);
    orchestra_leave(orchestra, family);
    if (!made) {
        *error = problem;
    }
    return made;
}

/** What the score asks for, if that is safe. */
static smuck_instrument *make_requested(smuck_orchestra *orchestra, instrument_request request,
                                        const char *spec, smuck_error *error)
{
    const instrument_family *family = family_of(spec);
    if (family && !family->harmless) {
        smuck_fail(error, SMUCK_ERROR_INPUT,
                   "the score asks for the instrument '%s', which only you may choose; its General "
                   "MIDI sound plays instead",
                   spec);
        return NULL;
    }
    request.from_score = true;
    smuck_instrument *made = make(orchestra, request, spec, error);
    if (!made) {
        smuck_fail(error, error->status, "the score's instrument cannot play: %s", error->message);
    }
    return made;
}

static smuck_instrument *make_own(smuck_orchestra *orchestra, const instrument_request *request,
                                  smuck_error *error)
{
    const char *spec = request->part ? smuck_part_instrument(request->part) : "";
    smuck_instrument *made = *spec ? make_requested(orchestra, *request, spec, error) : NULL;
    if (made || (*spec && request_setting(request, "no-fallback"))) {
        return made;
    }
    if (*spec && error->status != SMUCK_ERROR_UNAVAILABLE) {
        smuck_warn(request->warnings, "%s", error->message);
    }
    made = make(orchestra, *request, "gm", error);
    if (made || error->status != SMUCK_ERROR_UNAVAILABLE) {
        return made;
    }
    if (!atomic_exchange(&orchestra->font_missed, true)) {
        smuck_warn(request->warnings, "%s; the sine plays instead", error->message);
    }
    return make(orchestra, *request, "sine", error);
}

smuck_instrument *smuck_orchestra_make(smuck_orchestra *orchestra, const char *spec,
                                       const smuck_part *part, const char *const *settings,
                                       smuck_error *error)
{
    smuck_error own;
    error = error ? error : &own;
    instrument_request request = {
        .part = part,
        .settings = settings,
        .sample_rate = smuck_engine_sample_rate(orchestra->engine),
        .engine = orchestra->engine,
        .warnings = smuck_engine_warnings(orchestra->engine),
    };
    const size_t needed = part ? smuck_part_polyphony(part) : 0;
    long voices = needed < SMUCK_DEFAULT_VOICES ? SMUCK_DEFAULT_VOICES
                  : needed < SMUCK_MOST_VOICES  ? (long)needed
                                                : SMUCK_MOST_VOICES;
    const char *wanted = request_setting(&request, "voices");
    if (wanted && !decimal_parse_integer(wanted, 1, SMUCK_MOST_VOICES, &voices)) {
        smuck_fail(error, SMUCK_ERROR_ARGUMENT, "voices are from 1 to %d, not '%s'",
                   SMUCK_MOST_VOICES, wanted);
        return NULL;
    }
    request.voices = (int)voices;
    return spec ? make(orchestra, request, spec, error) : make_own(orchestra, &request, error);
}

static smuck_instrument *make_for_part(void *context, const smuck_part *part)
{
    smuck_orchestra *orchestra = context;
    smuck_error error;
    smuck_instrument *made = smuck_orchestra_make(orchestra, NULL, part, NULL, &error);
    if (!made) {
        smuck_warn(smuck_engine_warnings(orchestra->engine), "%s", error.message);
    }
    return made;
}

static void free_orchestra(void *context)
{
    smuck_orchestra *orchestra = context;
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        if (families[i]->close_shared) {
            families[i]->close_shared(orchestra->states[i].shared);
        }
        g_free(orchestra->states[i].shared);
        pthread_mutex_destroy(&orchestra->states[i].lock);
    }
    free(orchestra);
}

smuck_orchestra *smuck_orchestra_new(smuck_engine *engine)
{
    smuck_orchestra *orchestra = calloc(1, sizeof *orchestra);
    if (orchestra) {
        orchestra->engine = engine;
        for (size_t i = 0; i < COUNT_OF(families); i++) {
            pthread_mutex_init(&orchestra->states[i].lock, NULL);
            orchestra->states[i].shared = g_malloc0(families[i]->shared_size);
        }
        smuck_engine_set_casting(engine, (smuck_casting){make_for_part, free_orchestra, orchestra});
    }
    return orchestra;
}
