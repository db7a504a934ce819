#include "marks.h"

#include "perform/words.h"

#include <score/beat_math.h>
#include <score/meta_event.h>
#include <score/phrase.h>

#include <glib.h>

#include <math.h>

bool mark_says(const score_mark *mark, mark_kind kind)
{
    return mark_meanings(mark, KIND_BIT(kind), ANY_INSTRUMENT).items[0].kind == kind;
}

score_mark meaning_printed(score_mark meaning)
{
    static struct {
        mark_kind kind;
        int number;
        char off[16];
        char on[16];
    } settings[] = {
        {MARK_PIZZICATO, 0, "arco", "pizz."},
        {MARK_MUTE, 0, "senza sord.", "con sord."},
        {MARK_PEDAL, SMUCK_CC_SUSTAIN, "senza ped.", PEDAL_HELD},
        {MARK_PEDAL, SMUCK_CC_SOSTENUTO, "sost. ped. off", "sost. ped."},
        {MARK_PEDAL, SMUCK_CC_SOFT, "tre corde", "una corda"},
        {MARK_SWING, 0, "straight", "swing"},
        {MARK_SWING, TYPE_EIGHTH, "straight", "swing"},
        {MARK_SWING, TYPE_16TH, "straight", "swing 16ths"},
    };
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        if (meaning.kind == settings[i].kind && meaning.number == settings[i].number) {
            const bool has_words = meaning.text && meaning.number != SMUCK_CC_SOSTENUTO;
            char *usual = meaning.value > 0 ? settings[i].on : settings[i].off;
            return (score_mark){MARK_WORDS, meaning.onset, meaning.staff,
                                .text = has_words ? meaning.text : usual,
                                .placement = meaning.placement};
        }
    }
    return meaning;
}

smuck_beat meaning_end(const smuck_part *part, const direction *meaning)
{
    const smuck_measure *measure = part->measures.items[meaning->measure];
    const score_mark *mark = &meaning->mark;
    if (!meaning->in_words || mark->kind == MARK_DYNAMIC) {
        return BEAT_INVALID;
    }
    const bool is_brief = mark->kind == MARK_MUTE && g_strcmp0(mark->text, BRIEF_MUTE) == 0;
    return is_brief && !smuck_beat_is_valid(meaning->end)
               ? smuck_beat_add(measure->onset, measure->length)
               : meaning->end;
}

size_t settings_at(const direction_list *marks, smuck_beat position,
                   const direction *latest[MAX_SETTINGS])
{
    size_t count = 0;
    size_t left = ARRAY_SEARCH(each, *marks, !beat_less(position, each->position));
    while (count < MAX_SETTINGS && left > 0) {
        const direction *change = &marks->items[--left];
        bool is_latest = mark_persists(&change->mark);
        for (size_t i = 0; is_latest && i < count; i++) {
            is_latest = !marks_set_the_same(&latest[i]->mark, &change->mark);
        }
        latest[count] = change;
        count += is_latest;
    }
    return count;
}

static void append_meaning(GString *text, const score_mark *meaning)
{
    g_string_append(text, text->len > 0 ? ", " : "");
    if (meaning->kind != MARK_HAIRPIN) {
        g_string_append(text, meaning_printed(*meaning).text);
        return;
    }
    const double degree = fabs(meaning->value / words_loudness("cresc.", 0).swell);
    g_string_append(text, degree > 1 ? "molto " : degree < 1 ? "poco " : "");
    g_string_append(text, meaning->value > 0 ? "cresc." : "dim.");
    if (meaning->text) {
        g_string_append_printf(text, " al %s", meaning->text);
    }
}

/** Keeps a clause that is wanted and means something, or else puts what is wanted of it in words.
 */
static void append_clause(GString *text, const score_mark *clause, unsigned traits,
                          mark_test *unwanted)
{
    const unsigned kinds = PLAYING_KINDS | KIND_BIT(MARK_DYNAMIC) | KIND_BIT(MARK_HAIRPIN);
    if (unwanted(clause)) {
        const meaning_list said = mark_meanings(clause, kinds, traits);
        for (size_t i = 0; i < said.count; i++) {
            if (!unwanted(&said.items[i])) {
                append_meaning(text, &said.items[i]);
            }
        }
    } else if (mark_meaning(clause).kind != MARK_WORDS || words_are_played(clause->text) ||
               words_repeat_count(clause->text)) {
        g_string_append_printf(text, "%s%s", text->len > 0 ? ", " : "", clause->text);
    }
}

/** Leaves `words` as they are if they say nothing else, or if memory runs out. */
static void keep_wanted_meanings(score_mark *words, unsigned traits, mark_test *unwanted)
{
    g_auto(GStrv) clauses = clauses_of(words->text ? words->text : "");
    g_autoptr(GString) text = g_string_new(NULL);
    score_mark clause = *words;
    for (char **each = clauses; *each; each++) {
        clause.text = *each;
        append_clause(text, &clause, traits, unwanted);
    }
    if (text->len > 0) {
        text_assign(&words->text, text->str);
    }
}

size_t part_remove_marks(smuck_part *part, mark_test *unwanted)
{
    size_t removed = 0;
    EACH_CHILD (measure, part->measures) {
        ARRAY_EACH (mark, measure->marks) {
            if (mark->kind == MARK_WORDS && unwanted(mark)) {
                keep_wanted_meanings(mark, part_traits(part), unwanted);
            }
        }
        removed += measure_remove_marks(measure, unwanted);
    }
    return removed;
}

size_t score_remove_marks(smuck_score *score, mark_test *unwanted)
{
    size_t removed = 0;
    EACH_CHILD (part, score->parts) {
        removed += part_remove_marks(part, unwanted);
    }
    return removed;
}

void score_remove_loose_events(smuck_score *score,
                               bool (*unwanted)(const smuck_score *score, const loose_event *loose))
{
    size_t kept = 0;
    ARRAY_EACH (loose, score->loose_events) {
        if (unwanted(score, loose)) {
            event_release(&loose->event);
        } else {
            score->loose_events.items[kept++] = *loose;
        }
    }
    score->loose_events.count = kept;
}

bool loose_event_echoes_tree(const smuck_score *score, const loose_event *loose)
{
    (void)score;
    const int type = loose->event.kind == SMUCK_EVENT_META ? loose->event.number : -1;
    return type == META_TEMPO || type == META_METER || type == META_KEY || type == META_LYRIC;
}

uint32_t signs_exchanged(uint32_t signs, note_sign a, note_sign b)
{
    return !(signs & a) == !(signs & b) ? signs : signs ^ (uint32_t)(a | b);
}
