#include "score_piece.h"

#include "balance.h"
#include "casting.h"
#include "click.h"
#include "curves.h"
#include "measure_edits.h"
#include "midi_options.h"
#include "steering.h"
#include "watch.h"

#include <smuck/arctic.h>
#include <support/decimal.h>

/** Curves come first, as the others may set their inputs. */
static accessory_loader *const accessory_loaders[] = {
    curves_load, balance_load, midi_clock_load, midi_map_load, click_load, watch_load,
};

typedef struct {
    piece piece;
    casting *casting;
    accessory *accessories[COUNT_OF(accessory_loaders)];
} score_piece;

static void free_piece(piece *base)
{
    score_piece *self = (score_piece *)base;
    for (size_t i = COUNT_OF(self->accessories); i-- > 0;) {
        if (self->accessories[i]) {
            self->accessories[i]->free(self->accessories[i]);
        }
    }
    smuck_playhead_free(base->head);
    casting_free(self->casting);
    free(self);
}

static smuck_status cast_part(const score_piece *self, size_t part, smuck_error *error)
{
    smuck_playhead *head = self->piece.head;
    smuck_instrument *made =
        casting_make(self->casting, NULL, smuck_playhead_score(head), part, error);
    return made ? smuck_check(error, smuck_playhead_set_instrument(head, part, made))
                : error->status;
}

static smuck_status equip(score_piece *self, const arguments *args, smuck_score *score,
                          smuck_error *error)
{
    piece *base = &self->piece;
    base->head = smuck_playhead_new(score);
    if (!base->head) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    self->casting = casting_new(base->stage, args, error);
    const int sample_rate = smuck_engine_sample_rate(base->stage->engine);
    if (!self->casting || casting_check(self->casting, score, error) ||
        steering_apply(base->head, args, sample_rate, &base->seconds, error)) {
        return error->status;
    }
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && i < COUNT_OF(accessory_loaders); i++) {
        status = accessory_loaders[i](base->stage, args, score, &self->accessories[i], error);
        base->lingers |= self->accessories[i] && self->accessories[i]->lingers;
    }
    for (size_t i = 0; !status && i < smuck_score_part_count(score); i++) {
        status = cast_part(self, i, error);
    }
    return status;
}

piece *score_piece_of(stage *on, const arguments *args, smuck_score *score, smuck_error *error)
{
    score_piece *self = calloc(1, sizeof *self);
    if (!self) {
        smuck_check(error, SMUCK_ERROR_MEMORY);
        return NULL;
    }
    self->piece = (piece){&score_piece_kind, on};
    if (equip(self, args, score, error)) {
        free_piece(&self->piece);
        return NULL;
    }
    return &self->piece;
}

static piece *load(stage *on, const arguments *args, smuck_error *error)
{
    smuck_score *score = input_for_playing(args, error);
    piece *loaded = score ? score_piece_of(on, args, score, error) : NULL;
    smuck_score_free(score);
    return loaded;
}

static void notice_end(void *context, const smuck_cue *cue)
{
    const piece *self = context;
    if (cue->kind == SMUCK_CUE_END && self->finished &&
        smuck_playhead_transport(self->head) == SMUCK_STOPPED) {
        self->finished(self->owner);
    }
}

static smuck_status prepare(piece *base, smuck_error *error)
{
    const score_piece *self = (score_piece *)base;
    if (smuck_playhead_attach(base->head, base->stage->engine) ||
        !smuck_playhead_listen(base->head, notice_end, base)) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    for (size_t i = 0; i < COUNT_OF(self->accessories); i++) {
        if (self->accessories[i] &&
            self->accessories[i]->attach(self->accessories[i], base, error)) {
            return error->status;
        }
    }
    return SMUCK_OK;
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

recasting *score_piece_plan_recasting(piece *base, const char *path, smuck_error *error)
{
    return recasting_plan(((score_piece *)base)->casting, smuck_playhead_score(base->head), path,
                          error);
}

static smuck_status recast(piece *base, const char *path, const char *spec, smuck_error *error)
{
    recasting *plan = score_piece_plan_recasting(base, path, error);
    const bool failed =
        !plan || recasting_make(plan, spec, error) || recasting_apply(plan, base->head, error);
    recasting_free(plan);
    return failed ? error->status : SMUCK_OK;
}

static smuck_status set(piece *base, const char *path, const char *text, smuck_error *error)
{
    if (is_instrument_path(path)) {
        return recast(base, path, text, error);
    }
    if (is_measure_edit(base->head, path)) {
        return measure_edit_apply(base->head, path, text, error);
    }
    return smuck_playhead_set_text(base->head, path, text, error);
}

/** A playhead of no score stands in for the settings that do not depend on one. */
static bool try_on_stand_in(const char *path, const char *text, smuck_status *status,
                            smuck_error *error)
{
    smuck_score *nothing = smuck_score_new();
    smuck_playhead *stand_in = nothing ? smuck_playhead_new(nothing) : NULL;
    double value = 0;
    const bool has_it = stand_in && !smuck_playhead_get(stand_in, path, &value, NULL);
    *status = has_it ? smuck_playhead_set_text(stand_in, path, text, error) : SMUCK_OK;
    smuck_playhead_free(stand_in);
    smuck_score_free(nothing);
    return has_it;
}

/** A switch takes words, and a patch's input takes JSON. */
static bool could_replace_number(const char *text)
{
    static const char *const words[] = {"on", "off", "true", "false", "null", NULL};
    return decimal_parse(text, &(double){0}) || g_strv_contains(words, text) || strpbrk(text, "{[");
}

static bool is_curve_path(const char *path)
{
    return g_str_has_prefix(path, "curve.") || strcmp(path, "shapes") == 0;
}

static smuck_status check_curve(const char *text, smuck_error *error)
{
    if (strcmp(text, "off") == 0) {
        return SMUCK_OK;
    }
    smuck_arctic *program = smuck_arctic_parse(text, "<curve>", 0, error);
    smuck_arctic_free(program);
    return program ? SMUCK_OK : error->status;
}

bool score_piece_gains_paths(const char *path, const char *text)
{
    return is_instrument_path(path) || is_curve_path(path) || g_str_has_suffix(path, "+") ||
           strpbrk(text, "{[");
}

smuck_status score_piece_check(piece *base, const char *path, const char *text, smuck_error *error)
{
    if (is_curve_path(path)) {
        return check_curve(text, error);
    }
    if (is_measure_edit(base->head, path)) {
        return measure_edit_check(base->head, path, text, error);
    }
    if (strcmp(path, "position") == 0 || strcmp(path, "from") == 0 || strcmp(path, "to") == 0) {
        return smuck_score_place(smuck_playhead_score(base->head), text, &(smuck_beat){0}, error);
    }
    smuck_status status = SMUCK_OK;
    if (try_on_stand_in(path, text, &status, error)) {
        return status;
    }
    char *present = smuck_playhead_get_text(base->head, path, error);
    status = present ? SMUCK_OK : error->status;
    if (present && decimal_parse(present, &(double){0}) && !could_replace_number(text)) {
        status =
            smuck_fail(error, SMUCK_ERROR_ARGUMENT, "'%s' takes a number, not '%s'", path, text);
    }
    free(present);
    return status;
}

static smuck_usage usage(const piece *base)
{
    return smuck_playhead_usage(base->head);
}

static bool claims(const arguments *args)
{
    (void)args;
    return true;
}

const piece_kind score_piece_kind = {
    "score", claims, load, prepare, start, suspend, resume, set, usage, free_piece,
};
