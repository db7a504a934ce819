/*
 * Grace notes take their time from a neighbour, never more than half of it. Crushed ones and those
 * after a note take it from the note before; leaning ones take it from their main note.
 */
#include "performance.h"

/** The grace notes of one voice at one place, and the chords on either side, which may be empty. */
typedef struct {
    chord_span before;
    chord_span graces;
    chord_span main;
    smuck_beat place;
} grace_group;

static played_note *note_at(const performance *play, size_t index)
{
    return &play->notes.items[index];
}

static bool is_empty(chord_span chord)
{
    return chord.first == chord.end;
}

static smuck_beat shortest_in(const performance *play, chord_span chord)
{
    smuck_beat shortest = BEAT_INVALID;
    for (size_t i = chord.first; i < chord.end; i++) {
        shortest = beat_min(shortest, played_length(note_at(play, i)));
    }
    return shortest;
}

/** Half of the main note with all that is tied to it, but no more than the note as printed. */
static smuck_beat leaning_time(const performance *play, chord_span main)
{
    smuck_beat time = shortest_in(play, main);
    for (size_t i = main.first; i < main.end; i++) {
        played_note *played = note_at(play, i);
        const played_note *last = played->tied_in ? played : last_tied(play, played);
        time = beat_min(time, beat_share(smuck_beat_subtract(last->end, played->start), 1, 2));
    }
    return time;
}

/** The beats that `run` takes out of `available`. It leans on `main`, unless that is empty. */
static smuck_beat time_for(const performance *play, chord_span run, smuck_beat available,
                           chord_span main)
{
    int64_t count = 0;
    int64_t percent = 0;
    for (size_t i = run.first; i < run.end; i++) {
        count += !note_at(play, i)->in_chord;
        percent += note_at(play, i)->in_chord ? 0 : note_at(play, i)->note->notation.grace_percent;
    }
    if (percent > 0) {
        return beat_share(available, percent < 90 ? percent : 90, 100);
    }
    const smuck_beat half = beat_share(available, 1, 2);
    const smuck_beat quick = quick_length(play, note_at(play, run.first)->start);
    return !is_empty(main) && count == 1 ? leaning_time(play, main)
                                         : beat_min(half, beat_share(quick, count, 1));
}

/** Spreads the chords of `run` evenly over `length` beats from `start`. */
static void spread(performance *play, chord_span run, smuck_beat start, smuck_beat length)
{
    int64_t count = 0;
    for (size_t i = run.first; i < run.end; i++) {
        count += !note_at(play, i)->in_chord;
    }
    int64_t index = -1;
    for (size_t i = run.first; i < run.end; i++) {
        played_note *grace = note_at(play, i);
        index += !grace->in_chord;
        grace->start = smuck_beat_add(start, beat_share(length, index, count));
        grace->end = smuck_beat_add(start, beat_share(length, index + 1, count));
    }
}

static void play_before(performance *play, const grace_group *group, chord_span run)
{
    const smuck_beat free_time = is_empty(group->before)
                                     ? beat_min(group->place, (smuck_beat){1, 1})
                                     : shortest_in(play, group->before);
    const smuck_beat length = time_for(play, run, free_time, (chord_span){0});
    const smuck_beat start = smuck_beat_subtract(group->place, length);
    spread(play, run, start, length);
    for (size_t i = group->before.first; i < group->before.end; i++) {
        played_note *played = note_at(play, i);
        played->end = beat_equal(played->end, group->place) ? start : played->end;
    }
}

static void play_on_the_beat(performance *play, const grace_group *group, chord_span run)
{
    const bool leans = note_at(play, run.first)->note->notation.grace == GRACE_LEANING;
    const smuck_beat free_time =
        is_empty(group->main) ? (smuck_beat){1, 4} : shortest_in(play, group->main);
    const smuck_beat length = time_for(play, run, free_time, leans ? group->main : (chord_span){0});
    spread(play, run, group->place, length);
    for (size_t i = group->main.first; i < group->main.end; i++) {
        note_at(play, i)->start = smuck_beat_add(group->place, length);
    }
}

static bool carries_on(const played_note *grace, const played_note *later)
{
    const note_notation *notation = &later->note->notation;
    return !later->tied_in && !later->note->rest && later->note->pitch == grace->note->pitch &&
           beat_less(grace->start, later->start) && (notation->tie_stop || !notation->grace) &&
           !(notation->signs & ORNAMENT_SIGNS) && !notation->tremolo;
}

/** A grace note that is tied to its main note, or to a later grace, is that note begun early. */
static void tie_onward(performance *play, const grace_group *group)
{
    enum { FURTHEST_END = 64 };
    const size_t end = is_empty(group->main) ? group->graces.end : group->main.end;
    for (size_t i = group->graces.first; i < group->graces.end; i++) {
        played_note *grace = note_at(play, i);
        for (size_t j = i + 1; grace->note->notation.tie_start && grace->tied_to == NOT_TIED &&
                               j < end && j <= i + FURTHEST_END;
             j++) {
            if (carries_on(grace, note_at(play, j))) {
                grace->tied_to = j;
                note_at(play, j)->tied_in = true;
            }
        }
    }
}

static void play_group(performance *play, const grace_group *group)
{
    /* Those up to the last that does not lean come before the beat, if there is any before. */
    size_t split = group->graces.first;
    for (size_t i = split; group->place.numerator > 0 && i < group->graces.end; i++) {
        if (is_empty(group->main) || note_at(play, i)->note->notation.grace != GRACE_LEANING) {
            split = i + 1;
        }
    }
    while (split < group->graces.end && note_at(play, split)->in_chord) {
        split++;
    }
    if (split > group->graces.first) {
        play_before(play, group, (chord_span){group->graces.first, split});
    }
    if (split < group->graces.end) {
        play_on_the_beat(play, group, (chord_span){split, group->graces.end});
    }
    tie_onward(play, group);
}

static bool is_at(const performance *play, size_t index, const played_note *grace)
{
    const played_note *played = index < play->notes.count ? note_at(play, index) : NULL;
    return played && played->note->voice == grace->note->voice &&
           beat_equal(smuck_beat_add(played->measure->onset, played->note->onset),
                      smuck_beat_add(grace->measure->onset, grace->note->onset));
}

static grace_group group_at(const performance *play, size_t first, chord_span before)
{
    const played_note *grace = note_at(play, first);
    size_t end = first + 1;
    while (is_at(play, end, grace) && note_at(play, end)->note->notation.grace) {
        end++;
    }
    grace_group group = {.graces = {first, end}, .place = grace->start};
    if (is_at(play, end, grace)) {
        group.main = chord_at(play, end);
        group.place = note_at(play, end)->start;
    }
    if (!is_empty(before) && note_at(play, before.first)->note->voice == grace->note->voice &&
        beat_equal(note_at(play, before.first)->end, group.place)) {
        group.before = before;
    }
    return group;
}

void place_graces(performance *play)
{
    chord_span before = {0, 0};
    for (size_t i = 0; i < play->notes.count;) {
        if (note_at(play, i)->note->notation.grace) {
            const grace_group group = group_at(play, i, before);
            play_group(play, &group);
            before = (chord_span){0, 0};
            i = group.graces.end;
        } else {
            before = chord_at(play, i);
            i = before.end;
        }
    }
}
