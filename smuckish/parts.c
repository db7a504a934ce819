/* Parts, the voices in them, and their barlines. */
#include "reading.h"

#include <score/beat_math.h>
#include <score/limits.h>
#include <support/decimal.h>

smuck_status reading_add_sign(reading *in, const char *at, sign_list *list, timed_sign added)
{
    if (in->sign_count == LIMIT_MARKS) {
        return text_fail(in->text, at, SMUCK_ERROR_LIMIT,
                         "there are more than %d keys, meters, tempi and controls", LIMIT_MARKS);
    }
    added.order = in->sign_count++;
    return text_check(in->text, at, ARRAY_PUSH(*list, added) ? SMUCK_OK : SMUCK_ERROR_MEMORY);
}

smuck_status reading_start_voice(reading *in, const char *at, int number)
{
    if (number == LIMIT_VOICES) {
        return text_fail(in->text, at, SMUCK_ERROR_LIMIT, "a part has more than %d voices",
                         LIMIT_VOICES);
    }
    in->voice = (voice_state){
        .number = number,
        .position = BEAT_ZERO,
        .value = {smuck_beats(1, 1), smuck_beats(1, 1)},
        .velocity = 1,
        .only_rhythms = is_rhythm_layer(&in->walk),
    };
    in->chord.count = 0;
    const bool added = ARRAY_PUSH(in->chord, (smuck_spelling){SMUCK_C, 0, 4});
    return text_check(in->text, at, added ? SMUCK_OK : SMUCK_ERROR_MEMORY);
}

static smuck_status fail_measures(reading *in, const char *at)
{
    return text_fail(in->text, at, SMUCK_ERROR_LIMIT, "there are more than %d measures",
                     LIMIT_MEASURES);
}

smuck_status reading_end_part(reading *in, const char *at)
{
    smuck_status status = draft_finish(&in->draft, LIMIT_MEASURES - in->measure_count);
    if (!status) {
        in->measure_count += in->draft.part->measures.count;
        status = smuck_score_add(in->score, in->draft.part);
        in->draft.part = NULL;
    }
    draft_free(&in->draft);
    return status == SMUCK_ERROR_LIMIT ? fail_measures(in, at) : text_check(in->text, at, status);
}

static void inherit(reading *in, const char *at, sign_list *own, const sign_list *given)
{
    ARRAY_EACH (sign, *given) {
        reading_add_sign(in, at, own, *sign);
    }
}

smuck_status reading_start_part(reading *in, const char *at)
{
    if (in->score->parts.count + 1 >= LIMIT_PARTS) {
        return text_fail(in->text, at, SMUCK_ERROR_LIMIT, "there are more than %d parts",
                         LIMIT_PARTS);
    }
    if (!in->heading.part && in->score->parts.count == 0 && in->draft.notes.count == 0) {
        in->heading = in->draft;
        in->draft = (part_draft){0};
    } else {
        reading_end_part(in, at);
        in->heading.part = in->heading.part ? in->heading.part : smuck_part_new();
    }
    in->draft.part = in->heading.part ? part_copy_empty(in->heading.part) : NULL;
    in->draft.end = BEAT_ZERO;
    text_check(in->text, at, in->draft.part ? SMUCK_OK : SMUCK_ERROR_MEMORY);
    inherit(in, at, &in->draft.events, &in->heading.events);
    inherit(in, at, &in->draft.meters, &in->heading.meters);
    inherit(in, at, &in->draft.keys, &in->heading.keys);
    return reading_start_voice(in, at, 0);
}

smuck_status read_smuckish_barline(reading *in, const char *at)
{
    part_draft *draft = &in->draft;
    const smuck_beat position = in->voice.position;
    if (position.numerator == 0) {
        return SMUCK_OK;
    }
    if (draft->barlines.count == 0 || beat_less(ARRAY_LAST(draft->barlines), position)) {
        if (in->measure_count + draft->barlines.count >= LIMIT_MEASURES) {
            return fail_measures(in, at);
        }
        const bool added = ARRAY_PUSH(draft->barlines, position);
        return text_check(in->text, at, added ? SMUCK_OK : SMUCK_ERROR_MEMORY);
    }
    const size_t before = ARRAY_SEARCH(line, draft->barlines, beat_less(*line, position));
    const smuck_beat *next = &draft->barlines.items[before];
    if (beat_equal(*next, position)) {
        return SMUCK_OK;
    }
    return text_fail(in->text, at, SMUCK_ERROR_INPUT,
                     "this barline is at beat %s, but an earlier voice has the next at beat %s; "
                     "make the measures equally long",
                     decimal_rounded(smuck_beat_to_double(position), 6).text,
                     decimal_rounded(smuck_beat_to_double(*next), 6).text);
}
