/* How fast a tempo word is in a given meter, over given notes. */
#include "tempo_changes.h"

#include <glib.h>

#include <math.h>

/** Onsets that are nearer than this share of a measure count as one. */
enum { SLOTS = 384 };

/** Marks the slots in which notes start, and returns how many were not marked before. */
static int mark_onsets(bool is_taken[SLOTS], const smuck_measure *measure)
{
    const double length = smuck_beat_to_double(measure->length);
    int count = 0;
    EACH_CHILD (note, measure->notes) {
        const double slot = round(smuck_beat_to_double(note->onset) / length * SLOTS);
        if (!note->rest && !note->notation.grace && !note->notation.tie_stop && slot >= 0 &&
            slot < SLOTS) {
            count += !is_taken[(size_t)slot];
            is_taken[(size_t)slot] = true;
        }
    }
    return count;
}

/** How often notes start in any part, over the measures from `first` to before `end`. */
static double onsets_per_quarter(const smuck_score *score, size_t first, size_t end)
{
    double onsets = 0;
    double quarters = 0;
    for (size_t i = first; i < end; i++) {
        bool is_taken[SLOTS] = {false};
        double length = 0;
        EACH_CHILD (part, score->parts) {
            const smuck_measure *measure = smuck_part_measure(part, i);
            const int count = measure ? mark_onsets(is_taken, measure) : 0;
            length = count > 0 ? smuck_beat_to_double(measure->length) : length;
            onsets += count;
        }
        quarters += length;
    }
    return quarters > 0 ? onsets / quarters : 0;
}

/** In quarter notes. A compound meter counts in dotted notes. */
static double beat_of(smuck_meter meter)
{
    const bool is_compound = meter.count > 3 && meter.count % 3 == 0;
    return meter.count > 0 ? (is_compound ? 12.0 : 4.0) / meter.unit : 1;
}

static double usual_tempo(pace words, smuck_meter meter, double motion)
{
    if (words.metronome.count > 0) {
        return words.metronome.count *
               (words.metronome.unit > 0 ? words.metronome.unit : beat_of(meter));
    }
    if (meter.count == 0) {
        return words.bpm;
    }
    /*
     * A word is partly about the beat and partly about the notes, so neither counts in full. The
     * faster the word, the more notes to a quarter it takes for granted: two for Allegro.
     */
    const double usual_motion = fmax(1, words.bpm / 66);
    const double slowing = usual_motion / fmax(motion, usual_motion);
    return round(words.bpm * cbrt(fmin(fmax(beat_of(meter) * slowing, 0.125), 4)));
}

void count_in_quarters(change_list *changes, const smuck_score *written, const smuck_part *guide)
{
    size_t next = guide->measures.count;
    double motion = 0;
    for (size_t i = changes->count; i-- > 0;) {
        tempo_change *change = &changes->items[i];
        if (change->pace.kind != PACE_TEMPO) {
            continue;
        }
        if (change->measure < next) {
            motion =
                onsets_per_quarter(written, change->measure, MIN(next, change->measure + PHRASE));
            next = change->measure;
        }
        if (change->source == BY_WORDS) {
            change->pace.bpm =
                usual_tempo(change->pace, guide->measures.items[change->measure]->meter, motion);
        }
    }
}
