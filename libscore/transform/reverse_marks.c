/* Marks are taken from the last to the first. Each goes to where its hold used to end. */
#include "contents.h"
#include "marks.h"
#include "perform/words.h"
#include "reverse_signs.h"
#include "tempi.h"

#include <score/beat_math.h>
#include <score/lines.h>

#include <glib.h>

/** Words that stand for no mark hold until the next on their subject. */
typedef enum { ON_ANYTHING, ON_TEMPO, ON_TOUCH } subject;

/** Something that marks set, such as the key of a staff. */
typedef struct {
    const direction *earliest; /**< Of those that have been taken. */
    subject about;
    smuck_beat until; /**< Where the hold of the mark before that ends. */
} setting;

typedef struct {
    smuck_part *backward;
    const smuck_part *forward;
    smuck_beat length;
    setting settings[MAX_SETTINGS];
    size_t count;
    int passages; /**< How many have been given dashes. */
} reversal;

/** Puts `mark` at the mirror image of `position`. */
static smuck_status put(const reversal *work, score_mark mark, smuck_beat position)
{
    mark.onset = beat_max(BEAT_ZERO, smuck_beat_subtract(work->length, position));
    return measure_add_mark(part_locate(work->backward, &mark.onset), &mark);
}

/** A hairpin or dashes over the mirror image of the time from `start` to `end`. */
static smuck_status put_line(const reversal *work, score_mark line, smuck_beat start,
                             smuck_beat end)
{
    const smuck_status status = put(work, line, end);
    line.value = 0;
    return status ? status : put(work, line, start);
}

/** Words stay as they were, unless they say several things, which may now part. */
static smuck_status put_printed(const reversal *work, const direction *entry, smuck_beat position)
{
    const score_mark *mark = &entry->mark;
    if (!entry->words) {
        return put(work, entry->in_words ? meaning_printed(*mark) : *mark, position);
    }
    g_autofree char *text = g_strdup(entry->words);
    const score_mark words = {MARK_WORDS, .staff = mark->staff, .text = text,
                              .placement = mark->placement};
    return put(work, words, position);
}

static subject subject_of(const score_mark *mark)
{
    if (mark->kind != MARK_WORDS || !mark->text) {
        return ON_ANYTHING;
    }
    return mark_is_pace(mark) ? ON_TEMPO : words_touch(mark->text).kind ? ON_TOUCH : ON_ANYTHING;
}

/** For a sforzando, or a dynamic that a swell leaves at once: it stays with its note. */
static smuck_status put_on_note(const reversal *work, const direction *dynamic)
{
    EACH_CHILD (note, work->forward->measures.items[dynamic->measure]->notes) {
        if (beat_equal(note->onset, dynamic->mark.onset) && note->length.numerator > 0 &&
            (dynamic->mark.staff < 0 || dynamic->mark.staff == note->staff)) {
            return put_printed(work, dynamic, smuck_beat_add(dynamic->position, note->length));
        }
    }
    return put_printed(work, dynamic, dynamic->position);
}

static bool is_line(mark_kind kind)
{
    return kind == MARK_PEDAL || kind == MARK_OCTAVE_LINE;
}

static smuck_status reverse_setting(reversal *work, const direction *change)
{
    const score_mark *mark = &change->mark;
    const subject about = subject_of(mark);
    size_t i = 0;
    while (i < work->count && (work->settings[i].about != about ||
                               !marks_set_the_same(&work->settings[i].earliest->mark, mark))) {
        i++;
    }
    const bool is_last = i == work->count;
    const smuck_beat until = is_last ? work->length : work->settings[i].until;
    if (i < MAX_SETTINGS) {
        work->settings[i] = (setting){change, about, change->position};
        work->count += is_last;
    }
    if (is_line(mark->kind) && is_last && mark->value == 0) {
        return SMUCK_OK;
    }
    if (beat_less(change->position, until) || !mark_persists(mark) || is_line(mark->kind)) {
        return put_printed(work, change, until);
    }
    return mark->kind == MARK_DYNAMIC ? put_on_note(work, change) : SMUCK_OK;
}

/** A swell that led from p to f now leads from f to p, so the p belongs at its far end. */
static smuck_status reverse_swell(reversal *work, const direction *swell)
{
    smuck_beat end = smuck_beat_is_valid(swell->end)
                         ? swell->end
                         : measures_later(work->forward, swell->measure, swell->position, 2);
    const smuck_beat soon =
        measures_later(work->forward, smuck_part_measure_at(work->forward, end), end, 1);
    for (setting *each = work->settings; each < work->settings + work->count; each++) {
        const direction *goal = each->earliest;
        if (goal->mark.kind == MARK_DYNAMIC && beat_less(swell->position, goal->position) &&
            !beat_less(soon, goal->position) && beat_equal(each->until, goal->position) &&
            (goal->mark.staff == swell->mark.staff || goal->mark.staff < 0 ||
             swell->mark.staff < 0)) {
            each->until = swell->position;
            end = beat_min(end, goal->position);
        }
    }
    const score_mark hairpin = {MARK_HAIRPIN, .staff = swell->mark.staff,
                                .value = swell->mark.value > 0 ? -1 : 1,
                                .number = swell->mark.number, .placement = swell->mark.placement};
    return put_line(work, hairpin, swell->position, end);
}

static smuck_status reverse_passage(reversal *work, const direction *words, smuck_beat end)
{
    const score_mark dashes = {MARK_DASHES, .staff = words->mark.staff, .value = 1,
                               .number = 1 + work->passages++ % MAX_OPEN_LINES,
                               .placement = words->mark.placement};
    const smuck_status status = put_printed(work, words, end);
    return status ? status : put_line(work, dashes, words->position, end);
}

/** The marks at one position. Swells go first, since they come after the dynamic there. */
static smuck_status reverse_place(reversal *work, const direction *first, size_t count)
{
    smuck_status status = SMUCK_OK;
    for (size_t i = count; !status && i-- > 0;) {
        status = first[i].mark.kind == MARK_HAIRPIN ? reverse_swell(work, &first[i]) : SMUCK_OK;
    }
    for (size_t i = count; !status && i-- > 0;) {
        const score_mark *mark = &first[i].mark;
        const smuck_beat end = meaning_end(work->forward, &first[i]);
        if (mark->kind == MARK_HAIRPIN) {
            continue;
        }
        if (mark->kind == MARK_DYNAMIC && mark->value == 0) {
            status = put_on_note(work, &first[i]);
        } else if (smuck_beat_is_valid(end)) {
            status = reverse_passage(work, &first[i], end);
        } else {
            status = reverse_setting(work, &first[i]);
        }
    }
    return status;
}

/** What was played before the first mark of a kind now comes after its last, and needs one. */
static smuck_status restore_defaults(const reversal *work)
{
    const smuck_beat entrance = part_entrance(work->forward);
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && i < work->count; i++) {
        const direction *first = work->settings[i].earliest;
        const score_mark usual =
            mark_before_any(&first->mark, work->forward->settings[SMUCK_PART_PROGRAM]);
        const bool has_music_before = beat_less(entrance, first->position);
        if (mark_persists(&first->mark) && usual.kind != MARK_TUNING &&
            !marks_agree(&usual, &first->mark) && (is_line(usual.kind) || has_music_before)) {
            status = put(work, first->in_words ? meaning_printed(usual) : usual,
                         work->settings[i].until);
        } else if (work->settings[i].about == ON_TOUCH && has_music_before) {
            score_mark plain = first->mark;
            plain.text = (char[]){"modo ordinario"};
            status = put(work, plain, first->position);
        }
    }
    return status;
}

/** Forgets the words that have several meanings, of which one may be a tempo. */
static void separate_meanings(direction_list *marks)
{
    ARRAY_EACH (entry, *marks) {
        const bool says_more = entry < &ARRAY_LAST(*marks) && entry[1].in_words && !entry[1].words;
        if (entry->words && entry->mark.kind != MARK_WORDS &&
            (says_more || words_pace(entry->words).kind == PACE_TEMPO)) {
            entry->words = NULL;
        }
    }
}

smuck_status reverse_marks(smuck_part *backward, const smuck_part *forward)
{
    reversal work = {backward, forward, smuck_part_length(forward)};
    direction_list marks = {0};
    smuck_status status = directions_gather(&marks, forward, ~0U);
    separate_meanings(&marks);
    for (size_t end = marks.count, start = end; !status && end > 0; end = start) {
        while (start > 0 &&
               beat_equal(marks.items[start - 1].position, marks.items[end - 1].position)) {
            start--;
        }
        status = reverse_place(&work, marks.items + start, end - start);
    }
    status = status ? status : restore_defaults(&work);
    ARRAY_FREE(marks);
    return status;
}
