/* The order of the rules. docs/performing.md says what each one does. */
#include "chord_part.h"
#include "place.h"
#include "sounding.h"
#include "tempo.h"
#include "unfolding.h"

#include <score/limits.h>
#include <score/unfold.h>
#include <smuck/perform.h>

static const struct {
    void (*apply)(performance *play);
    bool as_written; /**< Whether it applies with SMUCK_PERFORM_AS_WRITTEN too. */
} rules[] = {
    {pair_slurs, false},     {find_slurs, false},       {carry_touch, false},
    {set_loudness, true},    {link_ties, true},         {prepare_ornaments, false},
    {swing_notes, false},    {place_graces, false},     {articulate, false},
    {roll_arpeggios, false}, {play_glissandi, false},   {join_ties, true},
    {change_sounds, false},  {swell_held_notes, false}, {play_ornaments, false},
    {play_tremolos, false},  {swell_strokes, false},    {double_octaves, false},
    {merge_unisons, false},  {work_pedals, false},
};

/** These come first, each for all parts in turn, and never with SMUCK_PERFORM_AS_WRITTEN. */
static void (*const sounding_rules[])(performance *play) = {
    silence_tablature,
    silence_slashes,
    sound_harmonics,
};

/** Whether a mark has been turned into sound, and would be again if the plain score kept it. */
static bool is_played(const score_mark *mark)
{
    const unsigned unplayed = PRINTING_KINDS | KIND_BIT(MARK_METRONOME) | KIND_BIT(MARK_REHEARSAL) |
                              KIND_BIT(MARK_CHORD_SYMBOL);
    const mark_kind kind = mark_meaning(mark).kind;
    return kind == MARK_WORDS ? mark->text && words_are_played(mark->text)
                              : !(KIND_BIT(kind) & unplayed);
}

static bool is_plain_note(const smuck_note *note)
{
    const note_notation *notation = &note->notation;
    return !(notation->signs | notation->slur_starts | notation->slur_stops | notation->grace |
             notation->tremolo | notation->arpeggio | notation->fermata | notation->tie_start |
             notation->tie_stop | notation->cue | notation->ghost) &&
           note_technique(note).bend == 0;
}

static bool is_plain(const smuck_part *part)
{
    bool plain = true;
    EACH_CHILD (measure, part->measures) {
        plain = plain && !measure->closing.fermata;
        EACH_CHILD (note, measure->notes) {
            plain = plain && is_plain_note(note);
        }
        ARRAY_EACH (mark, measure->marks) {
            plain = plain && !is_played(mark);
        }
    }
    return plain;
}

static void play_part(performance *play)
{
    performance_take_notes(play, !play->as_written);
    for (size_t i = 0; !play->status && i < COUNT_OF(rules); i++) {
        if (!play->as_written || rules[i].as_written) {
            rules[i].apply(play);
        }
    }
    performance_return_notes(play);
    dynamics_free(&play->dynamics);
    EACH_CHILD (measure, play->part->measures) {
        measure_remove_marks(measure, is_played);
        measure->closing.fermata = false;
    }
}

/** A stroke of an ornament counts twice, as it takes room in the list of a performance too. */
static size_t notes_left(const smuck_score *score)
{
    size_t count = 0;
    SCORE_EACH_MEASURE (measure, score) {
        count += 3 + measure->notes.count;
    }
    return count < LIMIT_NOTES ? (LIMIT_NOTES - count) / 2 : 0;
}

/** Turns the marks of `plain`, which is `written` unfolded along `form`, into sound. */
static smuck_status play_score(smuck_score *plain, const smuck_score *written,
                               const score_form *form, bool as_written,
                               const smuck_warnings *warnings, smuck_error *error)
{
    performance play = {.form = form,
                        .as_written = as_written,
                        .notes_allowed = notes_left(plain),
                        .error = error,
                        .warnings = warnings};
    performance_check(&play, as_written ? SMUCK_OK : hold_fermatas(plain));
    for (size_t i = 0; !as_written && !written->is_performed && i < COUNT_OF(sounding_rules); i++) {
        for (size_t j = 0; !play.status && j < plain->parts.count; j++) {
            play.part = plain->parts.items[j];
            sounding_rules[i](&play);
        }
    }
    /* Swing is often marked over the top part alone, so a part with none follows that. */
    direction_list common = {0};
    for (size_t i = 0; !play.status && common.count == 0 && i < plain->parts.count; i++) {
        performance_check(&play,
                          directions_gather(&common, plain->parts.items[i], KIND_BIT(MARK_SWING)));
    }
    for (size_t i = 0; !play.status && i < plain->parts.count; i++) {
        direction_list own = {0};
        play.written = written->parts.items[i];
        play.part = plain->parts.items[i];
        sing_lyrics(&play);
        const bool merges = !as_written && !written->is_performed && may_have_unisons(play.part);
        if ((common.count > 0 || merges || !is_plain(play.part)) &&
            performance_check(&play, directions_gather(&own, play.part, KIND_BIT(MARK_SWING)))) {
            play.swing = own.count > 0 ? &own : &common;
            play_part(&play);
        }
        ARRAY_FREE(own);
    }
    ARRAY_FREE(common);
    ARRAY_FREE(play.notes);
    SCORE_EACH_MEASURE (measure, plain) {
        measure->written = measure->origin + 1;
    }
    plain->is_performed = true;
    return play.status;
}

/**
 * If `written` leaves notes to the player, `*filled` becomes a copy that has them: those under
 * repeat signs, and `with_chords` those of a chart. Free it even on failure.
 */
static smuck_status fill_in(const smuck_score *written, bool with_chords, smuck_score **filled,
                            const smuck_warnings *warnings, smuck_error *error)
{
    const smuck_measure *symbol =
        with_chords && !written->is_performed ? first_chord_symbol(written) : NULL;
    const bool adds_chords = symbol && is_chart(written);
    if (symbol && !adds_chords && !has_chord_part(written)) {
        smuck_warn(warnings, "%s: " NOT_PLAYED "chord symbols; --chords adds a part for them",
                   place_of_measure(symbol).text);
    }
    bool has_repeat_signs = false;
    EACH_CHILD (part, written->parts) {
        has_repeat_signs |=
            part_has_mark(part, MARK_MEASURE_REPEAT) || part_has_mark(part, MARK_BEAT_REPEAT);
    }
    if (!adds_chords && !has_repeat_signs) {
        return SMUCK_OK;
    }
    *filled = smuck_score_copy(written);
    const smuck_status status =
        *filled ? fill_measure_repeats(*filled, error) : smuck_check(error, SMUCK_ERROR_MEMORY);
    return status || !adds_chords ? status : smuck_check(error, add_chord_part(*filled));
}

/** Unfolds `written` into a new score. If it `plays`, its marks are then turned into sound. */
static smuck_score *unfold(const smuck_score *written, unsigned flags, bool plays,
                           const smuck_warnings *warnings, smuck_error *error)
{
    const bool as_written = flags & SMUCK_PERFORM_AS_WRITTEN;
    smuck_score *filled = NULL;
    smuck_status status = fill_in(written, plays && !as_written, &filled, warnings, error);
    written = filled ? filled : written;
    score_form form = form_straight(written);
    if (!status && !as_written && !(flags & SMUCK_PERFORM_NO_REPEATS)) {
        status = form_find(&form, written, warnings, error);
    }
    smuck_score *plan = NULL;
    if (!status && !as_written) {
        status = smuck_check(error, tempo_plan(written, &form, &plan));
    }
    const smuck_score *tempi = plan ? plan : written;
    smuck_score *out =
        status ? NULL : unfold_along(written, &form, plays ? tempi : written, tempi, error);
    smuck_score_free(plan);
    if (out && plays && play_score(out, written, &form, as_written, warnings, error)) {
        smuck_score_free(out);
        out = NULL;
    }
    form_free(&form);
    smuck_score_free(filled);
    return out;
}

smuck_score *score_unfold(const smuck_score *written, const smuck_warnings *warnings,
                          smuck_error *error)
{
    return unfold(written, 0, false, warnings, error);
}

smuck_score *smuck_score_perform(const smuck_score *written, unsigned flags,
                                 const smuck_warnings *warnings, smuck_error *error)
{
    return unfold(written, flags, true, warnings, error);
}
