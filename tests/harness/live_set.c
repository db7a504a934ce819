#include "live_set.h"

#include "scratch.h"
#include "testing.h"

#include <lua/script.h>

#include <inttypes.h>

smuck_session *the_set;
smuck_error set_error;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static char onsets[1 << 16];
static char logged[1 << 16];

static void append(char *text, const char *more)
{
    pthread_mutex_lock(&lock);
    g_strlcat(text, more, sizeof onsets);
    pthread_mutex_unlock(&lock);
}

static const char *copy_of(char *text, bool empties)
{
    pthread_mutex_lock(&lock);
    const char *copy = scratch_format("%s", text);
    text[empties ? 0 : strlen(text)] = '\0';
    pthread_mutex_unlock(&lock);
    return copy;
}

static void keep_line(void *context, const char *line)
{
    (void)context;
    append(logged, line);
    append(logged, "\n");
}

static void keep_onset(void *context, const smuck_session_event *event)
{
    (void)context;
    if (event->cue && event->cue->kind == SMUCK_CUE_ON) {
        char onset[64];
        g_snprintf(onset, sizeof onset, "%" PRId64 ":%g ", event->sample, event->cue->note->pitch);
        append(onsets, onset);
    }
}

static void set_close(void)
{
    g_clear_pointer(&the_set, smuck_session_free);
}

void set_open(smuck_session_mode mode)
{
    static bool closes_at_exit;
    closes_at_exit = closes_at_exit || atexit(set_close) == 0;
    set_close();
    *onsets = *logged = '\0';
    smuck_options *options = set_options(
        WORDS(mode == SMUCK_SESSION_OFFLINE || mode == SMUCK_SESSION_SILENT ? "sample-rate=1000"
                                                                            : "audio=null",
              "instrument=sine"));
    the_set = script_session_open(mode, options, &(smuck_warnings){keep_line}, &set_error);
    smuck_options_free(options);
    require(the_set, "%s", set_error.message);
    assert_ok(smuck_session_listen(the_set, keep_onset, NULL, NULL));
    assert_ok(smuck_session_start(the_set, NULL));
}

static const char *name_in(const char *word)
{
    return scratch_format("%.*s", (int)strcspn(word, "="), word);
}

static const char *value_in(const char *word)
{
    return strchr(word, '=') ? strchr(word, '=') + 1 : NULL;
}

smuck_options *set_options(const char *const *words)
{
    smuck_options *options = smuck_options_new(scratch_path(""));
    for (; *words; words++) {
        require(!smuck_options_set(options, name_in(*words), value_in(*words), &set_error), "%s",
                set_error.message);
    }
    return options;
}

uint64_t set_add(const char *at, const char *const *words)
{
    smuck_options *options = set_options(words);
    const uint64_t id = smuck_session_add(the_set, options, &(smuck_when){at}, &set_error);
    smuck_options_free(options);
    return id;
}

uint64_t set_added(uint64_t id)
{
    require(id, "%s", set_error.message);
    return id;
}

smuck_status set_commit(const char *target, const char *at, const char *const *settings)
{
    smuck_changes *changes = smuck_changes_new(scratch_path(""));
    for (; *settings; settings++) {
        smuck_changes_set(changes, name_in(*settings), value_in(*settings));
    }
    const smuck_status status =
        smuck_session_commit(the_set, target, changes, &(smuck_when){at}, &set_error);
    smuck_changes_free(changes);
    return status;
}

const char *set_get(const char *target, const char *path)
{
    char *json = smuck_session_get(the_set, target, path, &set_error);
    require(json, "%s", set_error.message);
    const char *kept = scratch_format("%s", json);
    free(json);
    return kept;
}

void set_run_to(smuck_sample sample)
{
    smuck_engine *engine = smuck_session_engine(the_set);
    smuck_engine_render(engine, NULL, (size_t)(sample - smuck_engine_now(engine)));
}

const char *set_take_onsets(void)
{
    return copy_of(onsets, true);
}

const char *set_log(void)
{
    return copy_of(logged, false);
}

const char *set_listing(void)
{
    static const char *const states[] = {"waiting", "playing", "suspended", "ended"};
    smuck_snapshot *now = smuck_session_snapshot(the_set, NULL);
    const char *text = "";
    const smuck_piece_info *info = NULL;
    const smuck_waiting_command *command = NULL;
    for (size_t i = 0; (info = smuck_snapshot_piece(now, i)); i++) {
        text =
            scratch_format("%s%" PRIu64 ":%s:%s ", text, info->id, info->name, states[info->state]);
    }
    for (size_t i = 0; (command = smuck_snapshot_command(now, i)); i++) {
        text = scratch_format("%s[%s] ", text, command->text);
    }
    smuck_snapshot_free(now);
    return text;
}
