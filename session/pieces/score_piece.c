#include <session/score_piece.h>

#include "accessory.h"

#include <session/changes.h>
#include <session/instrument_map.h>
#include <session/loader.h>
#include <smuck/clock.h>

#include <math.h>

static accessory_loader *const accessory_loaders[] = {midi_clock_load, midi_map_load, click_load};

struct score_reload {
    smuck_playhead *prepared;
    smuck_score *written;
    ARRAY(size_t) new_sounds; /**< The parts that `prepared` has instruments for. */
};

typedef struct {
    piece piece;
    smuck_score *written;
    smuck_score *performed; /**< What that gave, to tell whether it still plays unedited. */
    uint64_t revision;
    change_plan *settings; /**< What its options set, until it is prepared. */
    accessory *accessories[COUNT_OF(accessory_loaders)];
    GQueue reloads;
} score_piece;

void score_reload_free(score_reload *self)
{
    if (self) {
        smuck_playhead_free(self->prepared);
        smuck_score_free(self->written);
        ARRAY_FREE(self->new_sounds);
        g_free(self);
    }
}

static void free_piece(piece *base)
{
    score_piece *self = (score_piece *)base;
    for (size_t i = COUNT_OF(self->accessories); i-- > 0;) {
        if (self->accessories[i]) {
            self->accessories[i]->free(self->accessories[i]);
        }
    }
    while (self->reloads.head) {
        score_reload_free(g_queue_pop_head(&self->reloads));
    }
    change_plan_free(self->settings);
    smuck_playhead_free(base->head);
    session_free_score(base->session, self->performed);
    session_free_score(base->session, self->written);
    piece_clear(base);
    g_free(self);
}

static void keep_performed(score_piece *self)
{
    session_free_score(self->piece.session, self->performed);
    self->performed = smuck_score_retain(smuck_playhead_score(self->piece.head));
    self->revision = smuck_score_revision(self->performed);
}

static void note_sound(piece *base, size_t part)
{
    const smuck_score *score = smuck_playhead_score(base->head);
    g_autofree char *chosen = instrument_spec(base->options, score, part);
    const char *own = smuck_part_instrument(smuck_score_part(score, part));
    piece_set_origin(base, part_path_of(part, "instrument").text,
                     chosen ? chosen
                     : *own ? own
                            : NULL,
                     chosen ? ORIGIN_USER : ORIGIN_PART);
}

static smuck_status give_instrument(smuck_session *session, const smuck_options *options,
                                    smuck_playhead *head, size_t part, smuck_error *error)
{
    const smuck_score *score = smuck_playhead_score(head);
    g_autofree char *spec = instrument_spec(options, score, part);
    smuck_instrument *made = instrument_make(session, options, spec, score, part, error);
    return made ? smuck_check(error, smuck_playhead_set_instrument(head, part, made))
                : error->status;
}

static smuck_status load_parts(score_piece *self, const smuck_score *score, smuck_error *error)
{
    piece *base = &self->piece;
    keep_performed(self);
    if (instrument_map_check(base->options, score, error)) {
        return error->status;
    }
    self->settings = option_changes_load(base, error);
    smuck_status status = self->settings ? SMUCK_OK : error->status;
    for (size_t i = 0; !status && i < COUNT_OF(accessory_loaders); i++) {
        status = accessory_loaders[i](base, &self->accessories[i], error);
        base->is_kept_at_end |= self->accessories[i] && self->accessories[i]->is_kept_at_end;
    }
    for (size_t i = 0; !status && i < smuck_score_part_count(score); i++) {
        note_sound(base, i);
        status = give_instrument(base->session, base->options, base->head, i, error);
    }
    return status;
}

piece *score_piece_of(smuck_session *session, smuck_options *options, smuck_score *plain,
                      smuck_score *written, smuck_error *error)
{
    score_piece *self = g_new0(score_piece, 1);
    piece_init(&self->piece, &score_piece_kind, session, options);
    self->written = written ? smuck_score_retain(written) : NULL;
    self->piece.head = smuck_playhead_new(plain);
    if (self->piece.head ? load_parts(self, plain, error)
                         : smuck_check(error, SMUCK_ERROR_MEMORY)) {
        free_piece(&self->piece);
        return NULL;
    }
    return &self->piece;
}

static piece *load(smuck_session *session, smuck_options *options, smuck_error *error)
{
    /* `render` and `events` have no client that could ask for the written score. */
    const bool is_unseen = session->has_main_piece && !session_is_live(session);
    g_autoptr(smuck_score) written = NULL;
    g_autoptr(smuck_score) plain =
        load_score_to_play(options, is_unseen ? NULL : &written, &session->warnings, error);
    return plain ? score_piece_of(session, options, plain, written, error) : NULL;
}

smuck_score *score_piece_written(const piece *base, bool only_if_unedited)
{
    const score_piece *self = (const score_piece *)base;
    const bool is_unedited = smuck_playhead_score(base->head) == self->performed &&
                             smuck_score_revision(self->performed) == self->revision;
    return self->written && (is_unedited || !only_if_unedited) ? smuck_score_retain(self->written)
                                                               : NULL;
}

static bool keeps_its_sound(const smuck_options *options, const smuck_score *before,
                            const smuck_score *after, size_t part)
{
    const smuck_part *old = before ? smuck_score_part(before, part) : NULL;
    const smuck_part *new = smuck_score_part(after, part);
    g_autofree char *old_spec = old ? instrument_spec(options, before, part) : NULL;
    g_autofree char *spec = instrument_spec(options, after, part);
    return old && new &&g_strcmp0(spec, old_spec) == 0 &&
           smuck_part_get(old, SMUCK_PART_PERCUSSION) ==
               smuck_part_get(new, SMUCK_PART_PERCUSSION) &&
           (spec || strcmp(smuck_part_instrument(old), smuck_part_instrument(new)) == 0);
}

score_reload *score_reload_new(smuck_session *session, const smuck_options *options,
                               const smuck_score *before, smuck_error *error)
{
    score_reload *self = g_new0(score_reload, 1);
    g_autoptr(smuck_score) plain =
        load_score_to_play(options, &self->written, &session->warnings, error);
    self->prepared = plain ? smuck_playhead_new(plain) : NULL;
    smuck_status status =
        plain ? smuck_check(error, self->prepared ? SMUCK_OK : SMUCK_ERROR_MEMORY) : error->status;
    for (size_t i = 0; !status && i < smuck_score_part_count(plain); i++) {
        if (!keeps_its_sound(options, before, self->written, i)) {
            status = ARRAY_PUSH(self->new_sounds, i)
                         ? give_instrument(session, options, self->prepared, i, error)
                         : smuck_check(error, SMUCK_ERROR_MEMORY);
        }
    }
    if (status) {
        g_clear_pointer(&self, score_reload_free);
    }
    return self;
}

void score_piece_queue(piece *base, score_reload *reload)
{
    score_piece *self = (score_piece *)base;
    session_free_score(base->session, self->written);
    self->written = g_steal_pointer(&reload->written);
    g_queue_push_tail(&self->reloads, reload);
}

/** They are taken in order, as an earlier one may bring an instrument. */
void score_piece_adopt(piece *base)
{
    score_piece *self = (score_piece *)base;
    while (self->reloads.head) {
        score_reload *next = g_queue_pop_head(&self->reloads);
        if (!smuck_playhead_adopt(base->head, g_steal_pointer(&next->prepared))) {
            keep_performed(self);
            ARRAY_EACH (part, next->new_sounds) {
                note_sound(base, *part);
            }
        }
        score_reload_free(next);
    }
}

static void notice_end(void *context, const smuck_cue *cue)
{
    const piece *self = context;
    if (cue->kind == SMUCK_CUE_END && self->finished &&
        smuck_playhead_transport(self->head) == SMUCK_STOPPED) {
        self->finished(self->owner);
    }
}

static double expected_seconds(const piece *base)
{
    smuck_playhead *head = base->head;
    const smuck_score *score = smuck_playhead_score(head);
    const double from = playhead_number(head, "from");
    const double to = playhead_number(head, "to");
    const double rate = fabs(option_number(base->options, "rate", 1)); /* Not as a curve has it. */
    const double passes = playhead_number(head, "loop");
    const double at_one_bpm =
        base->sync == SYNC_AT_START
            ? (to - from) * 60
            : (smuck_score_seconds_at(score, to) - smuck_score_seconds_at(score, from)) *
                  smuck_score_bpm_at(score, 0);
    const double bpm = base->sync == SYNC_AT_START && !base->has_bpm
                           ? smuck_clock_bpm(smuck_engine_clock(base->session->engine))
                           : playhead_number(head, "bpm");
    return passes == SMUCK_FOREVER || rate == 0 ? INFINITY : at_one_bpm / bpm * passes / rate;
}

static smuck_status prepare(piece *base, smuck_error *error)
{
    score_piece *self = (score_piece *)base;
    if (smuck_playhead_attach(base->head, base->session->engine) ||
        !smuck_playhead_listen(base->head, notice_end, base)) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    smuck_status status = option_changes_apply(&self->settings, base, error);
    base->seconds = expected_seconds(base);
    for (size_t i = 0; !status && i < COUNT_OF(self->accessories); i++) {
        if (self->accessories[i]) {
            status = self->accessories[i]->attach(self->accessories[i], base, error);
        }
    }
    return status;
}

/** Whether an accessory has a lead-in to begin or to call off. */
static bool lead_in(const score_piece *self, bool go)
{
    for (size_t i = 0; i < COUNT_OF(self->accessories); i++) {
        if (self->accessories[i] && self->accessories[i]->lead_in) {
            self->accessories[i]->lead_in(self->accessories[i], go);
            return true;
        }
    }
    return false;
}

static void start(piece *base)
{
    piece_tempo_start(base);
    if (!lead_in((score_piece *)base, true)) {
        smuck_playhead_play(base->head);
    }
}

static void suspend(piece *base)
{
    lead_in((score_piece *)base, false);
    smuck_playhead_pause(base->head);
}

static void resume(piece *base)
{
    smuck_playhead_play(base->head);
}

static void describe(const piece *base, smuck_piece_info *info)
{
    info->usage = smuck_playhead_usage(base->head);
}

const piece_kind score_piece_kind = {
    "score", NULL, load, prepare, start, suspend, resume, describe, free_piece,
};
