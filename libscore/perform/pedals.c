/* Pedals become controllers. Where words leave the changes to the player, they are worked out. */
#include "performance.h"

#include <math.h>

/** A changed pedal goes down again this many beats after the new notes, to clear the old. */
#define PEDAL_DELAY ((smuck_beat){1, 16})

enum {
    /** The word "Ped." holds to the next pedal mark only if that is within so many measures. */
    LONGEST_HOLD = 4,
    /** "simile" repeats at most so many moves. */
    LONGEST_MODEL = 32,
    /** A note more than so many semitones over the bass is no new bass. */
    BASS_RANGE = 5,
};

typedef struct {
    smuck_beat position;
    int depth; /**< From 0 to 127. */
} pedal_move;

typedef struct {
    performance *play;
    int controller;
    ARRAY(pedal_move) moves; /**< In order of time. */
    note_selection notes;    /**< By time, once they are needed. */
    bool has_sorted_notes;
} pedal_plan;

static void add_move(pedal_plan *plan, smuck_beat position, double depth)
{
    const pedal_move move = {position, (int)lround(fmin(fmax(depth, 0), 1) * 127)};
    performance_check(plan->play, ARRAY_PUSH(plan->moves, move) ? SMUCK_OK : SMUCK_ERROR_MEMORY);
}

/** Words hold up to `until`, or to their dashes' end, a final barline or a jump back. */
static smuck_beat passage_end(const pedal_plan *plan, const direction *words, smuck_beat until)
{
    const smuck_part *part = plan->play->part;
    smuck_measure *const *measures = part->measures.items;
    until = beat_min(until, words->end);
    for (size_t i = words->measure + 1;
         i < part->measures.count && beat_less(measures[i]->onset, until); i++) {
        if (measures[i - 1]->closing.style == BAR_LIGHT_HEAVY ||
            (words->in_words && measures[i]->origin < measures[words->measure]->origin)) {
            return measures[i]->onset;
        }
    }
    return until;
}

/** Changes the pedal in each measure, and with each new bass note but at most once a beat. */
static void pedal_freely(pedal_plan *plan, smuck_beat start, smuck_beat end)
{
    if (!plan->has_sorted_notes) {
        plan->has_sorted_notes = true;
        plan->notes = notes_by_time(plan->play);
    }
    const played_note *bass = NULL;
    for (size_t i = ARRAY_SEARCH(each, plan->notes, beat_less((*each)->start, start));
         i < plan->notes.count && beat_less(plan->notes.items[i]->start, end); i++) {
        const played_note *played = plan->notes.items[i];
        if (played->note->notation.grace) {
            continue;
        }
        if (!bass ||
            (beat_less(bass->start, played->start) &&
             played->measure->index > bass->measure->index) ||
            (played->note->pitch <= bass->note->pitch + BASS_RANGE &&
             !beat_less(played->start, smuck_beat_add(bass->start, (smuck_beat){1, 1})))) {
            add_move(plan, played->start, 1);
            bass = played;
        }
    }
    add_move(plan, end, 0);
}

/** Repeats the moves of as few measures before `start` as hold a press. False if none does. */
static bool pedal_alike(pedal_plan *plan, smuck_beat start, smuck_beat end)
{
    const size_t count = plan->moves.count;
    for (size_t period = 1; period <= LONGEST_HOLD; period++) {
        size_t first = count;
        bool has_press = false;
        while (first > 0 && count - first < LONGEST_MODEL &&
               !beat_less(later_by(plan->play->part, plan->moves.items[first - 1].position, period),
                          start)) {
            has_press |= plan->moves.items[--first].depth > 0;
        }
        if (!has_press) {
            continue;
        }
        for (size_t i = first; i < plan->moves.count && allow_events(plan->play, i); i++) {
            const pedal_move model = plan->moves.items[i];
            const smuck_beat position = later_by(plan->play->part, model.position, period);
            if (!beat_less(position, end)) {
                break;
            }
            if (beat_less(model.position, position) &&
                !beat_less(position, ARRAY_LAST(plan->moves).position)) {
                add_move(plan, position, model.depth / 127.0);
            }
        }
        add_move(plan, end, 0);
        return true;
    }
    return false;
}

static bool says(const direction *mark, const char *text)
{
    return mark->mark.text && strcmp(mark->mark.text, text) == 0;
}

/** Follows the mark at `index`, and returns the index of the next to follow. */
static size_t follow_mark(pedal_plan *plan, const direction_list *marks, size_t index)
{
    const direction *mark = &marks->items[index++];
    const bool is_simile = mark->mark.kind == MARK_WORDS || says(mark, PEDAL_ALIKE);
    if (!is_simile && !(mark->mark.text && mark->mark.value > 0)) {
        add_move(plan, mark->position, mark->mark.value);
        return index;
    }
    /* Signs that stand with the words only show how to begin. */
    smuck_beat start = mark->position;
    const smuck_beat shown = is_simile ? later_by(plan->play->part, start, 1) : start;
    for (; index < marks->count && !marks->items[index].in_words &&
           (beat_less(marks->items[index].position, shown) ||
            beat_equal(marks->items[index].position, mark->position));
         index++) {
        start = marks->items[index].position;
        add_move(plan, start, marks->items[index].mark.value);
    }
    const smuck_beat next =
        index < marks->count ? marks->items[index].position : smuck_part_length(plan->play->part);
    const smuck_beat end = beat_max(start, passage_end(plan, mark, next));
    const smuck_beat longest = later_by(plan->play->part, start, LONGEST_HOLD);
    if (is_simile && (pedal_alike(plan, start, end) || mark->mark.kind == MARK_WORDS)) {
        return index;
    }
    const bool is_ended = smuck_beat_is_valid(mark->end) || !beat_less(longest, end);
    if (says(mark, PEDAL_HELD) && (is_ended || plan->controller == SMUCK_CC_SOSTENUTO)) {
        add_move(plan, start, 1);
        add_move(plan, is_ended ? end : longest, 0);
    } else {
        pedal_freely(plan, start, end);
    }
    return index;
}

/** Whether `mark` bears on the plan's pedal. `before` is the last mark of any pedal, or null. */
static bool is_for(const pedal_plan *plan, const direction *mark, const direction *before)
{
    if (mark->mark.kind != MARK_PEDAL) {
        /* A bare "simile" is for the pedal if it stands where the pedal marks have just stood. */
        return plan->controller == SMUCK_CC_SUSTAIN && before && mark->words &&
               before->mark.number == SMUCK_CC_SUSTAIN && mark->measure <= before->measure + 2 &&
               (before->mark.staff < 0 || mark->mark.staff < 0 ||
                before->mark.staff == mark->mark.staff) &&
               mark->mark.placement != PLACED_ABOVE &&
               words_touch(mark->words).kind == TOUCH_SIMILE;
    }
    /* The star lifts the middle pedal too, if that was the last to be pressed. */
    return mark->mark.number == plan->controller ||
           (plan->controller == SMUCK_CC_SOSTENUTO && before && says(before, PEDAL_HELD) &&
            before->mark.number == SMUCK_CC_SOSTENUTO && mark->mark.number == SMUCK_CC_SUSTAIN &&
            mark->mark.value == 0);
}

/** `moves` are at one place. Files give a lift and a press there in either order. */
static void send_moves(const pedal_plan *plan, const pedal_move *moves, size_t count,
                       smuck_beat until, int *depth)
{
    const int controller = plan->controller;
    int pressed = 0;
    for (size_t i = 0; i < count; i++) {
        pressed = moves[i].depth > 0 ? moves[i].depth : pressed;
    }
    smuck_beat position = moves->position;
    const bool is_retaken =
        *depth > 0 && (count > 1 || pressed == *depth) && controller != SMUCK_CC_SOFT;
    if (*depth > 0 && (is_retaken || !pressed)) {
        send_event(plan->play, SMUCK_EVENT_CONTROLLER, position, controller, 0);
    }
    if (is_retaken || controller == SMUCK_CC_SOSTENUTO) {
        const smuck_beat room = beat_share(smuck_beat_subtract(until, position), 1, 2);
        position = smuck_beat_add(position, beat_max(BEAT_ZERO, beat_min(PEDAL_DELAY, room)));
    }
    if (pressed) {
        send_event(plan->play, SMUCK_EVENT_CONTROLLER, position, controller, pressed);
    }
    *depth = pressed;
}

static void send_plan(const pedal_plan *plan)
{
    const pedal_move *moves = plan->moves.items;
    const smuck_beat last = smuck_part_length(plan->play->part);
    int depth = 0;
    for (size_t first = 0, end = 0; first < plan->moves.count; first = end) {
        while (end < plan->moves.count && beat_equal(moves[end].position, moves[first].position)) {
            end++;
        }
        send_moves(plan, &moves[first], end - first,
                   end < plan->moves.count ? moves[end].position : last, &depth);
    }
    if (depth > 0) {
        send_event(plan->play, SMUCK_EVENT_CONTROLLER, last, plan->controller, 0);
    }
}

static void work_pedal(performance *play, const direction_list *all, int controller)
{
    pedal_plan plan = {play, controller};
    direction_list marks = {0};
    const direction *before = NULL;
    ARRAY_EACH (mark, *all) {
        if (is_for(&plan, mark, before) && !ARRAY_PUSH(marks, *mark)) {
            performance_check(play, SMUCK_ERROR_MEMORY);
        }
        before = mark->mark.kind == MARK_PEDAL ? mark : before;
    }
    for (size_t i = 0; !play->status && i < marks.count;) {
        i = follow_mark(&plan, &marks, i);
    }
    send_plan(&plan);
    ARRAY_FREE(marks);
    ARRAY_FREE(plan.moves);
    ARRAY_FREE(plan.notes);
}

void work_pedals(performance *play)
{
    static const int pedals[] = {SMUCK_CC_SUSTAIN, SMUCK_CC_SOSTENUTO, SMUCK_CC_SOFT};
    const unsigned kinds = KIND_BIT(MARK_PEDAL) | KIND_BIT(MARK_WORDS);
    direction_list marks = {0};
    performance_check(play, directions_gather(&marks, play->part, kinds));
    for (size_t i = 0; !play->status && i < COUNT_OF(pedals); i++) {
        work_pedal(play, &marks, pedals[i]);
    }
    ARRAY_FREE(marks);
}
