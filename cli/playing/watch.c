/* A thread of its own looks at the files and does the slow work, and posts parcels to the
 * conductor. */
#include "watch.h"

#include "barlines.h"
#include "casting.h"
#include "report.h"
#include "watched_file.h"

#include <support/thread.h>

#include <unistd.h>

enum { LOOK_MICROSECONDS = 50000 };

static const double crossfade_seconds = 0.05;

typedef struct {
    accessory accessory;
    atomic_int references; /**< The piece's, the thread's, and each parcel's. */
    atomic_bool dismissed;
    stage *stage;

    /* The thread's. */
    arguments *args;
    casting *casting;
    smuck_score
        *score; /**< A copy of the last that was read, as the one that plays may be edited. */
    bool watches_score;
    watched_file score_file;
    ARRAY(watched_file) instrument_files;

    /* The conductor's. */
    smuck_playhead *head;
    smuck_listener *listener;
    smuck_mark *barline;
    ARRAY(smuck_playhead *) waiting; /**< In order, as an earlier one may bring an instrument. */
} watch;

/** A new score, ready to play, or else a new instrument for a part. */
typedef struct {
    watch *watch;
    smuck_playhead *prepared;
    smuck_instrument *instrument;
    size_t part;
} parcel;

static void dispose(watch *self)
{
    ARRAY_FREE(self->instrument_files);
    smuck_score_free(self->score);
    casting_free(self->casting);
    free(self->args);
    free(self);
}

static void let_go(watch *self)
{
    if (--self->references == 0) {
        dispose(self);
    }
}

static void change_score(void *context)
{
    watch *self = context;
    ARRAY_EACH (prepared, self->waiting) {
        smuck_playhead_adopt(self->head, *prepared);
    }
    self->waiting.count = 0;
    smuck_mark_free(self->barline);
    self->barline = NULL;
}

/** A playhead that jumps or stops may never reach the barline that was waited for. */
static void notice_move(void *context, const smuck_cue *cue)
{
    watch *self = context;
    if (self->barline && !cue->note && !cue->event) {
        change_score(self);
    }
}

static void await_barline(watch *self)
{
    smuck_playhead *head = self->head;
    const smuck_transport transport = smuck_playhead_transport(head);
    double rate = 0;
    smuck_playhead_get(head, "rate", &rate, NULL);
    if (transport == SMUCK_PLAYING && rate != 0 && !self->barline) {
        const smuck_beat next =
            barline_beyond(smuck_playhead_score(head), smuck_playhead_position(head), rate < 0);
        self->barline = smuck_playhead_at(head, next, change_score, self);
    }
    if (!self->barline) {
        change_score(self);
    }
}

static void unpack(void *context)
{
    parcel *sent = context;
    watch *self = sent->watch;
    smuck_desk *desk = self->head ? smuck_playhead_desk(self->head, sent->part) : NULL;
    if (sent->instrument && desk) {
        smuck_desk_swap(desk, sent->instrument, crossfade_seconds);
    } else if (sent->prepared && self->head && ARRAY_PUSH(self->waiting, sent->prepared)) {
        await_barline(self);
    } else {
        smuck_instrument_free(sent->instrument);
        smuck_playhead_free(sent->prepared);
    }
    if (self->head && smuck_playhead_transport(self->head) == SMUCK_STOPPED) {
        smuck_playhead_play(self->head);
    }
    free(sent);
    let_go(self);
}

static smuck_status post(watch *self, parcel contents, smuck_error *error)
{
    parcel *sent = malloc(sizeof *sent);
    if (sent) {
        *sent = contents;
        self->references++;
        if (smuck_engine_post(self->stage->engine, unpack, sent)) {
            return SMUCK_OK;
        }
        self->references--;
    }
    free(sent);
    smuck_instrument_free(contents.instrument);
    smuck_playhead_free(contents.prepared);
    return smuck_check(error, SMUCK_ERROR_MEMORY);
}

static bool keeps_its_instrument(const watch *self, const smuck_score *score, size_t index)
{
    const smuck_part *before = smuck_score_part(self->score, index);
    const smuck_part *after = smuck_score_part(score, index);
    const char *spec = casting_spec(self->casting, score, index);
    return before && spec == casting_spec(self->casting, self->score, index) &&
           smuck_part_get(before, SMUCK_PART_PERCUSSION) ==
               smuck_part_get(after, SMUCK_PART_PERCUSSION) &&
           (spec || strcmp(smuck_part_instrument(before), smuck_part_instrument(after)) == 0);
}

static smuck_status cast_changed_parts(const watch *self, smuck_playhead *prepared,
                                       smuck_error *error)
{
    const smuck_score *score = smuck_playhead_score(prepared);
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && i < smuck_score_part_count(score); i++) {
        if (!keeps_its_instrument(self, score, i)) {
            smuck_instrument *made = casting_make(self->casting, NULL, score, i, error);
            status = made ? smuck_check(error, smuck_playhead_set_instrument(prepared, i, made))
                          : error->status;
        }
    }
    return status;
}

static smuck_status reload_score(watch *self, smuck_error *error)
{
    smuck_score *score = input_for_playing(self->args, error);
    if (!score) {
        return error->status;
    }
    smuck_score *copy = smuck_score_copy(score);
    smuck_playhead *prepared = smuck_playhead_new(score);
    smuck_score_free(score);
    if (smuck_check(error, copy && prepared ? SMUCK_OK : SMUCK_ERROR_MEMORY) ||
        cast_changed_parts(self, prepared, error)) {
        smuck_playhead_free(prepared);
        smuck_score_free(copy);
        return error->status;
    }
    smuck_score_free(self->score);
    self->score = copy;
    return post(self, (parcel){self, prepared}, error);
}

static smuck_status reload_instrument(watch *self, const char *path, smuck_error *error)
{
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && i < smuck_score_part_count(self->score); i++) {
        const char *spec = casting_spec(self->casting, self->score, i);
        if (spec && strcmp(spec, path) == 0) {
            smuck_instrument *made = casting_make(self->casting, spec, self->score, i, error);
            status = made ? post(self, (parcel){self, NULL, made, i}, error) : error->status;
        }
    }
    return status;
}

static void tell(const char *path, smuck_status status, const smuck_error *error)
{
    if (status) {
        report("%s\n%s plays on as it was", error->message, path);
    } else {
        report("%s is reloaded", path);
    }
}

static void *keep_watch(void *context)
{
    watch *self = context;
    stage *on = self->stage;
    smuck_error error;
    while (usleep(LOOK_MICROSECONDS), !self->dismissed) {
        if (self->watches_score && watched_file_was_saved(&self->score_file)) {
            tell(self->score_file.path, reload_score(self, &error), &error);
        }
        ARRAY_EACH (file, self->instrument_files) {
            if (watched_file_was_saved(file)) {
                tell(file->path, reload_instrument(self, file->path, &error), &error);
            }
        }
    }
    let_go(self);
    on->errands--;
    return NULL;
}

static smuck_status attach(accessory *base, piece *to, smuck_error *error)
{
    watch *self = (watch *)base;
    self->head = to->head;
    self->listener = smuck_playhead_listen(to->head, notice_move, self);
    self->references++;
    self->stage->errands++;
    pthread_t thread;
    if (!self->listener || !thread_start(&thread, "watch", keep_watch, self)) {
        self->references--;
        self->stage->errands--;
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    pthread_detach(thread); /* The conductor cannot wait for a compiler to finish. */
    return SMUCK_OK;
}

static void free_watch(accessory *base)
{
    watch *self = (watch *)base;
    ARRAY_EACH (prepared, self->waiting) {
        smuck_playhead_free(*prepared);
    }
    ARRAY_FREE(self->waiting);
    smuck_listener_free(self->listener);
    smuck_mark_free(self->barline);
    self->head = NULL;
    self->dismissed = true;
    let_go(self);
}

static bool is_watched(const watch *self, const char *path)
{
    ARRAY_EACH (file, self->instrument_files) {
        if (strcmp(file->path, path) == 0) {
            return true;
        }
    }
    return false;
}

static smuck_status find_files(watch *self, smuck_error *error)
{
    self->watches_score = watched_file_open(&self->score_file, input_path(self->args));
    for (size_t i = 0; i < smuck_score_part_count(self->score); i++) {
        watched_file file;
        if (watched_file_open(&file, casting_spec(self->casting, self->score, i)) &&
            !is_watched(self, file.path) && !ARRAY_PUSH(self->instrument_files, file)) {
            return smuck_check(error, SMUCK_ERROR_MEMORY);
        }
    }
    return self->watches_score || self->instrument_files.count > 0
               ? SMUCK_OK
               : smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                            "--watch needs a score or an instrument in a file");
}

smuck_status watch_load(stage *on, const arguments *args, smuck_score *score, accessory **loaded,
                        smuck_error *error)
{
    if (!argument(args, "watch")) {
        return SMUCK_OK;
    }
    if (on->purpose != STAGE_LIVE) {
        smuck_warn(&reported_warnings, "--watch does nothing without a sound device");
        return SMUCK_OK;
    }
    watch *self = calloc(1, sizeof *self);
    if (!self) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    self->accessory = (accessory){attach, free_watch, .lingers = true};
    self->references = 1;
    self->stage = on;
    self->args = arguments_copy(args);
    self->score = smuck_score_copy(score);
    self->casting = casting_new(on, args, error);
    if (!self->casting ||
        smuck_check(error, self->args && self->score ? SMUCK_OK : SMUCK_ERROR_MEMORY) ||
        find_files(self, error)) {
        dispose(self);
        return error->status;
    }
    *loaded = &self->accessory;
    return SMUCK_OK;
}
