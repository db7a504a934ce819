#include "strokes.h"

#include "place.h"

#include <math.h>

bool allow_strokes(performance *play, size_t index, double count)
{
    if (count <= (double)play->notes_allowed) {
        play->notes_allowed -= (size_t)count;
    } else if (!play->status) {
        play->status = fail_for_notes(play->notes.items[index].measure, play->error);
    }
    return !play->status;
}

void strike(performance *play, size_t index, const smuck_note *model, bool is_first,
            smuck_beat start, smuck_beat end, double pitch)
{
    played_note stroke = play->notes.items[index];
    stroke.in_chord &= is_first;
    stroke.start = start;
    stroke.end = end;
    if (is_first) {
        play->notes.items[index] = stroke;
    } else {
        smuck_note bare = *model;
        bare.extras = NULL;
        stroke.note = smuck_note_copy(&bare);
        if (!stroke.note || !ARRAY_PUSH(play->notes, stroke)) {
            smuck_note_free(stroke.note);
            performance_check(play, SMUCK_ERROR_MEMORY);
            return;
        }
    }
    if (pitch != model->pitch) {
        smuck_note_set_pitch(stroke.note, fmin(fmax(pitch, 0), 127));
    }
}

void strike_evenly(performance *play, size_t index, stroke_run run)
{
    if (!allow_strokes(play, index, run.count)) {
        return;
    }
    const smuck_note model = *play->notes.items[index].note;
    const int64_t count = (int64_t)run.count;
    const smuck_beat step = beat_share(smuck_beat_subtract(run.end, run.start), 1, count);
    for (int64_t i = run.first; !play->status && i < count; i += run.stride) {
        const smuck_beat start = smuck_beat_add(run.start, beat_share(step, i, 1));
        strike(play, index, &model, i == run.first, start, smuck_beat_add(start, step),
               i % 2 ? run.other_pitch : model.pitch);
    }
}

double strokes_in(smuck_beat start, smuck_beat end, smuck_beat stroke)
{
    return smuck_beat_to_double(smuck_beat_divide(smuck_beat_subtract(end, start), stroke));
}
