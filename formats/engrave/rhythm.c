#include "rhythm.h"

#include <glib.h>

#include <math.h>

enum {
    /** Values are worked out in 128th notes. */
    QUARTER = 32,
    BREVE = 8 * QUARTER,
    /** A longer stretch of one bar is not worth spelling out. */
    LONGEST = 64 * BREVE,
    /** What times off the grid are rounded to, for their looks alone. */
    SIXTEENTH = QUARTER / 4,
    LARGEST_TUPLET = 15,
    MAX_TUPLET_STEPS = 32,
};

static int64_t odd_part(int64_t number)
{
    return number >> __builtin_ctzll((uint64_t)number);
}

bar_pulse rhythm_pulse(const engraving *page, size_t bar, smuck_meter meter)
{
    const common_bar *common = &page->bars.items[bar];
    bar_pulse pulse = {page->divisions, common->start, common->end, common->start, page->divisions};
    if (meter.count == 0 || odd_part(meter.unit) > 1 || meter.unit > QUARTER ||
        page->divisions * 4 % meter.unit != 0) {
        return pulse;
    }
    const ticks unit = page->divisions * 4 / meter.unit;
    const ticks full = engraving_meter_ticks(page, meter);
    pulse.is_compound = meter.count % 3 == 0 && (meter.count > 3 || meter.unit >= 8);
    pulse.beat = pulse.is_compound ? 3 * unit : unit;
    pulse.middle = full / pulse.beat == 4 ? full / 2 : 0;
    const ticks missing = full - (pulse.end - pulse.start);
    if (bar == 0 && page->bars.count > 1 && missing > 0 &&
        missing * QUARTER % page->divisions == 0) {
        pulse.downbeat -= missing;
    }
    return pulse;
}

/* Tuplets */

static bool is_plain(const bar_pulse *pulse, ticks time)
{
    return (time - pulse->downbeat) % odd_part(pulse->divisions) == 0;
}

typedef struct {
    const bar_pulse *pulse;
    const ticks *cuts;
    size_t index; /**< Of the cut that needs a tuplet. */
    ticks earliest;
    tuplet_span best;
    int least_cost;
} tuplet_search;

/** Tries a tuplet `width` long. The best has a small number, few subdivisions, and cuts no note. */
static void try_tuplet(tuplet_search *search, ticks width)
{
    const bar_pulse *pulse = search->pulse;
    const ticks *cuts = search->cuts;
    const ticks start = cuts[search->index] - (cuts[search->index] - pulse->downbeat) % width;
    const ticks end = start + width;
    if (start < search->earliest || end > pulse->end || width * QUARTER % pulse->divisions != 0) {
        return;
    }
    size_t first = search->index;
    while (cuts[first] > start && search->index - first < MAX_TUPLET_STEPS) {
        first--;
    }
    int64_t steps = 1;
    size_t after = first + 1;
    for (; cuts[after] < end && steps <= MAX_TUPLET_STEPS; after++) {
        steps *= smuck_beats((cuts[after] - start) * steps, width).denominator;
    }
    const int actual = steps <= MAX_TUPLET_STEPS ? (int)odd_part(steps) : 1;
    const int64_t units = width * QUARTER / pulse->divisions;
    if (actual == 1 || actual > LARGEST_TUPLET || odd_part(units) > LARGEST_TUPLET) {
        return;
    }
    int normal = (int)odd_part(units);
    while (normal * 2 < actual) {
        normal *= 2;
    }
    const int halvings = __builtin_ctzll((uint64_t)steps);
    const int cost = 16 * actual + (width > pulse->beat ? 4 : 2) * halvings +
                     3 * ((cuts[first] != start) + (cuts[after] != end));
    if (units % (normal << halvings) == 0 && cost < search->least_cost) {
        search->best = (tuplet_span){start, end, actual, normal};
        search->least_cost = cost;
    }
}

bool rhythm_find_tuplets(bar_pulse *pulse, const ticks *cuts, size_t count, tuplet_list *tuplets)
{
    tuplets->count = 0;
    ticks covered = pulse->start;
    for (size_t i = 1; i + 1 < count; i++) {
        if (cuts[i] <= covered || is_plain(pulse, cuts[i])) {
            continue;
        }
        tuplet_search search = {pulse, cuts, i, covered, .least_cost = INT_MAX};
        try_tuplet(&search, pulse->end - pulse->downbeat);
        ticks width = pulse->is_compound ? pulse->beat / 3 : 4 * pulse->beat;
        if (pulse->is_compound) {
            try_tuplet(&search, pulse->beat);
        }
        for (; width * 8 >= pulse->divisions; width = width % 2 ? 0 : width / 2) {
            try_tuplet(&search, width);
        }
        if (!search.best.actual) {
            pulse->is_loose = true;
            tuplets->count = 0;
            break;
        }
        if (!ARRAY_PUSH(*tuplets, search.best)) {
            return false;
        }
        covered = search.best.end;
    }
    return true;
}

/* Values */

/** A stretch to be filled, in 128ths as they are printed. */
typedef struct {
    int64_t place; /**< From the downbeat, or from the start of the tuplet. */
    int64_t left;
    int64_t beat;
    int64_t middle;
    bool is_compound;
    bool is_rest;
} stretch;

static bool crosses_middle(const stretch *at, int64_t length)
{
    return at->place > 0 && at->place < at->middle && at->place + length > at->middle;
}

/**
 * Whether a value that starts on a beat, and is at least one long, leaves the beats plain to see.
 */
static bool suits_beats(const stretch *at, int64_t length, int64_t base)
{
    const bool is_whole = length % at->beat == 0;
    if (at->is_compound) {
        return is_whole && (!at->is_rest || at->place % length == 0);
    }
    if (at->is_rest) {
        return length == base && at->place % base == 0;
    }
    return length == at->left ? is_whole || !crosses_middle(at, length)
                              : is_whole && !crosses_middle(at, length);
}

/** `base` is the value without its dots. */
static bool suits(const stretch *at, int64_t length, int64_t base)
{
    const int64_t offset = at->place % at->beat;
    if (length > at->left || (length * 2 > base * 3 && at->place % (2 * base) != 0)) {
        return false;
    }
    if (offset == 0 && at->left >= at->beat) {
        return length >= at->beat && suits_beats(at, length, base);
    }
    const int64_t room = at->beat - offset;
    if (length > room) {
        /* The usual syncopations: a quarter or a dotted quarter, half a beat late. */
        return !at->is_rest && !at->is_compound && offset == room && length == at->left &&
               length % room == 0 && length <= 3 * room && !crosses_middle(at, length);
    }
    const bool fills =
        length == MIN(at->left, room) && (!at->is_rest || (offset == 0 && length < QUARTER));
    return fills || (length == base && offset % base == 0);
}

static note_type type_of(int64_t base)
{
    return (note_type)(TYPE_128TH - __builtin_ctzll((uint64_t)base));
}

/** The longest value that suits, with its length in 128ths. Its length is 0 if none does. */
static note_value longest_value(const stretch *at)
{
    for (int64_t base = BREVE; base >= 1 && at->left <= LONGEST; base /= 2) {
        for (int dots = 2; dots >= 0 && base <= at->left; dots--) {
            const int64_t length = 2 * base - (base >> dots);
            if (base >> dots && suits(at, length, base)) {
                return (note_value){length, type_of(base), dots, true};
            }
        }
    }
    return (note_value){0};
}

/** The one value that is so many beats long, wherever it stands; else the longest or none. */
static note_value lone_value(double beats)
{
    for (note_type type = TYPE_MAXIMA; type <= TYPE_1024TH; type++) {
        for (int dots = 0; dots <= 1; dots++) {
            if (ldexp(dots ? 1.5 : 1, TYPE_QUARTER - (int)type) == beats) {
                return (note_value){0, type, dots, true};
            }
        }
    }
    return (note_value){0, beats > 1 ? TYPE_MAXIMA : TYPE_NONE};
}

/** The value that the stretch would start with if its ends were on sixteenths. */
static note_value loose_value(const bar_pulse *pulse, stretch at, ticks from, ticks to)
{
    const double sixteenths = 4 / (double)pulse->divisions;
    const int64_t end = SIXTEENTH * llround((double)(to - pulse->downbeat) * sixteenths);
    at.place = SIXTEENTH * llround((double)(from - pulse->downbeat) * sixteenths);
    at.left = end - at.place;
    note_value value = longest_value(&at);
    const ticks until = pulse->downbeat + (at.place + value.length) * pulse->divisions / QUARTER;
    const bool is_last = value.length == at.left || until <= from || until >= to;
    const ticks length = (is_last || !value.length ? to : until) - from;
    const note_value lone = lone_value((double)length / (double)pulse->divisions);
    value.is_exact = value.length * pulse->divisions == length * QUARTER;
    if (!value.length || (lone.is_exact && !pulse->is_loose)) {
        value = lone;
    }
    value.length = length;
    return value;
}

note_value rhythm_next_value(const bar_pulse *pulse, const tuplet_span *tuplet, ticks from,
                             ticks to, bool is_rest)
{
    /* A number of ticks times `scale`, over `ticks_per`, is 128ths. */
    const int64_t scale = QUARTER * (int64_t)(tuplet ? tuplet->actual : 1);
    const int64_t ticks_per = pulse->divisions * (tuplet ? tuplet->normal : 1);
    const int64_t place = (from - (tuplet ? tuplet->start : pulse->downbeat)) * scale;
    const int64_t left = (to - from) * scale;
    const stretch at = {
        place / ticks_per,
        left / ticks_per,
        (tuplet ? 2 * (tuplet->end - tuplet->start) : pulse->beat) * scale / ticks_per,
        tuplet ? 0 : pulse->middle * scale / ticks_per,
        !tuplet && pulse->is_compound,
        is_rest,
    };
    note_value value = longest_value(&at);
    if (pulse->is_loose || place % ticks_per != 0 || left % ticks_per != 0 || !value.length ||
        value.length * ticks_per % scale != 0) {
        return loose_value(pulse, at, from, to);
    }
    value.length = value.length * ticks_per / scale;
    return value;
}
