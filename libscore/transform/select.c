/* Choosing parts. What a dropped part said for the whole score passes to the first that stays. */
#include "marks.h"
#include "perform/words.h"
#include "repeats.h"
#include "tempi.h"

#include <support/decimal.h>
#include <support/names.h>

static bool is_called(const smuck_part *part, size_t index, const char *name)
{
    long number = 0;
    return decimal_parse_integer(name, 0, INT32_MAX, &number)
               ? (size_t)number == index
               : part->name && names_match(part->name, name);
}

static smuck_status fail_for_part(const transform_job *job, const char *name)
{
    name_search search = {.typed = name};
    EACH_CHILD (part, job->score->parts) {
        name_search_offer(&search, smuck_part_name(part));
    }
    if (search.best && search.best[0]) {
        return smuck_fail(job->error, SMUCK_ERROR_INPUT,
                          "there is no part '%s'; did you mean '%s'?", name, search.best);
    }
    return smuck_fail(job->error, SMUCK_ERROR_INPUT,
                      "there is no part '%s'; the score has %zu, counted from 0", name,
                      job->score->parts.count);
}

static smuck_status find_parts(const transform_job *job, bool *named)
{
    for (const char *list = job->args.text; list[0];) {
        const arg_text name = arg_take(&list);
        bool found = false;
        for (size_t i = 0; i < job->score->parts.count; i++) {
            if (is_called(job->score->parts.items[i], i, name.text)) {
                found = named[i] = true;
            }
        }
        if (!found) {
            return fail_for_part(job, name.text);
        }
    }
    return SMUCK_OK;
}

/** What a mark says for the whole score, as KIND_BITs. A repeat's count has MARK_WORDS's. */
static unsigned said_for_all(const score_mark *mark)
{
    const char *words = mark->kind == MARK_WORDS && mark->text ? mark->text : "";
    const bool is_heading = mark->kind == MARK_REHEARSAL || words_heading(words);
    return (mark_is_form(mark) ? KIND_BIT(mark_meaning(mark).kind) : 0) |
           (mark_is_tempo(mark) ? KIND_BIT(MARK_METRONOME) : 0) |
           (mark_says(mark, MARK_SWING) ? KIND_BIT(MARK_SWING) : 0) |
           (is_heading ? KIND_BIT(MARK_REHEARSAL) : 0) |
           (words_repeat_count(words) ? KIND_BIT(MARK_WORDS) : 0);
}

/** Whether `mark` says something for the whole score that `measure` does not say there. */
static bool is_missed(const smuck_measure *measure, const score_mark *mark)
{
    enum { MOST_AT_A_PLACE = 32 };
    unsigned missed = said_for_all(mark);
    const size_t first = ARRAY_SEARCH(each, measure->marks, beat_less(each->onset, mark->onset));
    for (size_t i = first; missed && i < measure->marks.count && i < first + MOST_AT_A_PLACE; i++) {
        const score_mark *own = &measure->marks.items[i];
        if (!beat_equal(own->onset, mark->onset)) {
            break;
        }
        missed &= own->kind == mark->kind ? ~said_for_all(own) : ~0U;
    }
    return missed;
}

/** A reset goes before the measure's other events at that time, so as not to undo them. */
static smuck_status add_sysex(smuck_measure *measure, const smuck_event *event)
{
    size_t index = measure->events.count;
    for (; index > 0; index--) {
        const smuck_event *before = &measure->events.items[index - 1];
        const int order = smuck_beat_compare(before->onset, event->onset);
        if (order < 0 || (order == 0 && before->kind == SMUCK_EVENT_SYSEX)) {
            break;
        }
    }
    return measure_insert_event(measure, index, event);
}

static smuck_status pass_on_measure_signs(const smuck_measure *from, smuck_measure *kept)
{
    kept->opening.repeat |= from->opening.repeat;
    kept->opening.ending = kept->opening.ending ? kept->opening.ending : from->opening.ending;
    if ((from->closing.repeat || from->closing.ending) && !kept->closing.repeat &&
        !kept->closing.ending) {
        kept->closing = from->closing;
    }
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && i < from->marks.count; i++) {
        score_mark mark = from->marks.items[i];
        mark.staff = mark.staff > 0 ? 0 : mark.staff;
        status = is_missed(kept, &mark) ? measure_add_mark(kept, &mark) : SMUCK_OK;
    }
    for (size_t i = 0; !status && i < from->events.count; i++) {
        const smuck_event *event = &from->events.items[i];
        status = event->kind == SMUCK_EVENT_SYSEX ? add_sysex(kept, event) : SMUCK_OK;
    }
    return status;
}

static smuck_status pass_on_signs(const smuck_part *part, smuck_part *kept)
{
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && i < part->measures.count && i < kept->measures.count; i++) {
        if (beat_equal(part->measures.items[i]->onset, kept->measures.items[i]->onset)) {
            status = pass_on_measure_signs(part->measures.items[i], kept->measures.items[i]);
        }
    }
    return status;
}

/** Whether the event is on a track after the first, all of whose parts are about to go. */
static bool loses_its_parts(const smuck_score *score, const loose_event *loose)
{
    bool had_part = false;
    EACH_CHILD (part, score->parts) {
        if (part->track == loose->track && part->score) {
            return false;
        }
        had_part |= part->track == loose->track;
    }
    return had_part && loose->track > 0;
}

static smuck_status keep_parts(transform_job *job, const bool *named, bool keeps_named)
{
    smuck_score *score = job->score;
    smuck_part *kept = NULL;
    for (size_t i = score->parts.count; i-- > 0;) {
        const bool stays = named[i] == keeps_named;
        kept = stays ? score->parts.items[i] : kept;
        score->parts.items[i]->score = stays ? score : NULL;
    }
    if (!kept) {
        return smuck_fail(job->error, SMUCK_ERROR_INPUT, "no part would be left");
    }
    score_remove_loose_events(score, loses_its_parts);
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && i < score->parts.count;) {
        if (score->parts.items[i]->score) {
            i++;
        } else {
            status = pass_on_signs(score->parts.items[i], kept);
            smuck_score_erase(score, i, 1);
        }
    }
    return status;
}

static smuck_status choose(transform_job *job, bool keeps_named)
{
    bool *named = calloc(job->score->parts.count + 1, sizeof *named);
    smuck_status status = named ? find_parts(job, named) : SMUCK_ERROR_MEMORY;
    status = status ? status : keep_parts(job, named, keeps_named);
    free(named);
    return status;
}

static bool parse_parts(const char *text, transform_args *args)
{
    (void)args;
    bool all_named = true;
    while (all_named && text[0]) {
        all_named = arg_take(&text).text[0];
    }
    return all_named;
}

static smuck_status select_parts(transform_job *job)
{
    return choose(job, true);
}

const transform_kind transform_select = {
    {"select", SMUCK_TAKES_TEXT, "PART,...", "keep only these parts, by name or number from 0"},
    "the names or numbers of parts, such as 0,2 or Violin",
    parse_parts,
    select_parts,
    .changes_rhythm = true,
};

static smuck_status drop_parts(transform_job *job)
{
    return choose(job, false);
}

const transform_kind transform_drop = {
    {"drop", SMUCK_TAKES_TEXT, "PART,...", "remove these parts"},
    "the names or numbers of parts, such as 0,2 or Violin",
    parse_parts,
    drop_parts,
    .changes_rhythm = true,
};
