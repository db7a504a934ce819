/* The tree holds what sounds, so a transposing part differs only in how it is printed. */
#include "instruments.h"
#include "key.h"
#include "kind.h"
#include "marks.h"

#include <score/phrase.h>
#include <support/general_midi.h>

static bool is_transposition(const score_mark *mark)
{
    return mark->kind == MARK_TRANSPOSITION;
}

static smuck_status concert_pitch(transform_job *job)
{
    score_remove_marks(job->score, is_transposition);
    return SMUCK_OK;
}

const transform_kind transform_concert_pitch = {
    {"concert-pitch", SMUCK_TAKES_NOTHING, NULL, "write transposing instruments as they sound"},
    .apply = concert_pitch,
    .in_place = true,
};

static bool names_instrument(const score_mark *mark)
{
    return mark->kind == MARK_TRANSPOSITION || mark->kind == MARK_INSTRUMENT;
}

static bool sets_top_staff(const score_mark *mark)
{
    return mark->staff <= 0 &&
           (mark->kind == MARK_CLEF || mark->kind == MARK_OCTAVE_LINE || mark->kind == MARK_TUNING);
}

static bool is_for_strings(const score_mark *mark)
{
    return mark_says(mark, MARK_PIZZICATO);
}

static bool is_pedal(const score_mark *mark)
{
    return mark_says(mark, MARK_PEDAL);
}

static bool chooses_sound(const smuck_event *event)
{
    return event->kind == SMUCK_EVENT_PROGRAM ||
           (event->kind == SMUCK_EVENT_CONTROLLER &&
            (event->number == SMUCK_CC_BANK || event->number == SMUCK_CC_BANK_FINE));
}

static void forget_instrument(smuck_measure *measure, const written_instrument *instrument)
{
    measure_remove_marks(measure, names_instrument);
    if (instrument->clef) {
        measure_remove_marks(measure, sets_top_staff);
    }
    size_t kept = 0;
    ARRAY_EACH (event, measure->events) {
        measure->events.items[kept] = *event;
        kept += !chooses_sound(event);
    }
    measure->events.count = kept;
    const bool is_another = measure->part->settings[SMUCK_PART_PROGRAM] != instrument->program;
    EACH_CHILD (note, measure->notes) {
        if (is_another && note->extras) {
            text_assign(&note->extras->fingering, NULL);
            note->extras->technique.string = 0;
            note->extras->technique.fretted = false;
        }
    }
}

static smuck_status write_for(smuck_part *part, const written_instrument *instrument)
{
    static char signs[][2] = {[CLEF_TREBLE] = "G", [CLEF_ALTO] = "C", [CLEF_BASS] = "F"};
    static const int lines[] = {[CLEF_TREBLE] = 2, [CLEF_ALTO] = 3, [CLEF_BASS] = 4};
    EACH_CHILD (measure, part->measures) {
        forget_instrument(measure, instrument);
    }
    part->settings[SMUCK_PART_PROGRAM] = instrument->program;
    part->settings[SMUCK_PART_BANK] = 0;
    if (!part_is_bowed(part)) {
        part_remove_marks(part, is_for_strings);
    }
    if (!(part_traits(part) & HAS_PEDALS)) {
        part_remove_marks(part, is_pedal);
    }
    text_assign(&part->instrument, NULL);
    text_assign(&part->abbreviation, NULL);
    smuck_status status = text_assign(&part->name, instrument->name);
    smuck_measure *first = smuck_part_measure(part, 0);
    if (!status && first && instrument->clef) {
        status =
            measure_insert_mark(first, 0,
                                &(score_mark){MARK_CLEF, BEAT_ZERO, .text = signs[instrument->clef],
                                              .number = lines[instrument->clef]});
    }
    if (!status && first && instrument->sound.steps) {
        status = measure_insert_mark(first, 0,
                                     &(score_mark){MARK_TRANSPOSITION, BEAT_ZERO, -1,
                                                   instrument->sound.semitones,
                                                   .number = instrument->sound.steps});
    }
    return status;
}

static bool parse_instrument(const char *text, transform_args *args)
{
    (void)args;
    const phrase words = phrase_of(text);
    return instrument_find(text, &(written_instrument){0}) ||
           phrase_is(&words, "concert|concert pitch|c|in c");
}

static smuck_status for_instrument(transform_job *job)
{
    written_instrument instrument;
    if (!instrument_find(job->args.text, &instrument)) {
        return concert_pitch(job);
    }
    smuck_status status = SMUCK_OK;
    EACH_CHILD (part, job->score->parts) {
        status =
            status || part->settings[SMUCK_PART_PERCUSSION] ? status : write_for(part, &instrument);
    }
    return status;
}

const transform_kind transform_for_instrument = {
    {"for-instrument", SMUCK_TAKES_TEXT, "NAME",
     "write the parts for one such as 'clarinet in Bb'"},
    "an instrument in one of its keys, such as 'clarinet in Bb' or 'alto sax', or 'concert'",
    parse_instrument,
    for_instrument,
};
