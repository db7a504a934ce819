/* Printed dynamics for a part that has only velocities. The notes keep those too. */
#include "part.h"

#include <math.h>

static const char *const level_names[] = {
    "pppp", "ppp", "pp", "p", "mp", "mf", "f", "ff", "fff", "ffff",
};

/** From 1 for pppp to 10 for ffff. */
static int level_of(double velocity)
{
    return (int)fmax(round(velocity * 10), 1);
}

static bool is_played(const placed_note *placed)
{
    return placed->velocity >= 0 && !placed->note->rest && !placed_is_grace(placed);
}

static void print_level(engraved_part *out, const placed_note *at, int level)
{
    engraved_part_add_mark(out, (placed_mark){MARK_DYNAMIC, at->start, at->bar, -1, level / 10.0,
                                              .text = level_names[level - 1],
                                              .placement = PLACED_BELOW});
}

/** Velocities that were typed as dynamics get one at each change in the first voice. */
static void follow_each_note(engraved_part *out)
{
    const placed_note *last = NULL;
    ARRAY_EACH (placed, out->notes) {
        if (is_played(placed) &&
            (!last || (last->note->voice == placed->note->voice && last->start < placed->start &&
                       last->velocity != placed->velocity))) {
            print_level(out, placed, level_of(placed->velocity));
            last = placed;
        }
    }
}

/** Velocities as played get one where a bar's mean has moved by a whole level. */
static void follow_each_bar(engraved_part *out)
{
    const placed_note *notes = out->notes.items;
    int level = -10;
    for (size_t i = 0; i < out->notes.count;) {
        const placed_note *first = NULL;
        double sum = 0;
        double count = 0;
        for (const size_t bar = notes[i].bar; i < out->notes.count && notes[i].bar <= bar; i++) {
            if (is_played(&notes[i])) {
                first = first && first->start <= notes[i].start ? first : &notes[i];
                sum += notes[i].velocity;
                count++;
            }
        }
        if (first && fabs(sum / count * 10 - level) > 0.99) {
            level = level_of(sum / count);
            print_level(out, first, level);
        }
    }
}

void engrave_dynamics(engraved_part *out)
{
    bool are_typed = true;
    bool are_all_full = true;
    ARRAY_EACH (placed, out->notes) {
        if (!placed->note->rest && !placed->note->notation.own_velocity) {
            return;
        }
        if (is_played(placed)) {
            are_typed &= placed->velocity == level_of(placed->velocity) / 10.0;
            are_all_full &= placed->velocity == 1;
        }
    }
    /* A note is at full velocity when nothing has been said of it. */
    if (!are_all_full && !part_has_mark(out->part, MARK_DYNAMIC)) {
        (are_typed ? follow_each_note : follow_each_bar)(out);
    }
}
