/*
 * Notation programs give each voice to one staff for the whole piece, and have room for four there.
 * The least important voices beyond that are dealt out, bar by bar, to those that stay.
 */
#include "part.h"

#include <glib.h>

typedef struct {
    part_voice *voice;
    unsigned staves; /**< As bits: those on which it takes up one of the places. */
    size_t own;      /**< How many of its notes it had before it was given others. */
    size_t next;     /**< The first of those that no bar has reached. */
    size_t load;     /**< Its notes in this bar. */
} voice_claim;

typedef ARRAY(voice_claim) claim_list;

/** How many voices are on each staff in one bar. */
typedef struct {
    unsigned voices[LIMIT_STAVES];
} bar_census;

/** Adds `more` in each bar and staff that the voice is on. Returns the crowded staves, as bits. */
static unsigned count_voice(const engraving *page, const part_voice *voice, bar_census *census,
                            unsigned more)
{
    size_t reached[LIMIT_STAVES] = {0};
    unsigned crowded = 0;
    ARRAY_EACH (each, voice->notes) {
        const placed_note *placed = *each;
        const size_t last =
            placed_is_grace(placed) ? placed->bar : engraving_bar_at(page, placed->end - 1);
        const uint8_t staves[] = {placed->staff, placed->stem_staff};
        for (const uint8_t *staff = staves; staff < staves + COUNT_OF(staves); staff++) {
            size_t *bar = &reached[*staff];
            for (*bar = MAX(*bar, placed->bar); *bar <= last; ++*bar) {
                census[*bar].voices[*staff] += more;
                crowded |= (unsigned)(census[*bar].voices[*staff] > VOICES_ON_A_STAFF) << *staff;
            }
        }
    }
    return crowded;
}

/**
 * A program takes a voice's staff to be where most of its chords and rests are. That can only be
 * estimated here: a bar is yet to be filled with rests, on the staff of the voice's first note in
 * it.
 */
static unsigned likely_staves(const part_voice *voice)
{
    enum { RESTS_IN_A_BAR = 2 };
    size_t counts[LIMIT_STAVES] = {0};
    size_t most = 0;
    const placed_note *before = NULL;
    ARRAY_EACH (each, voice->notes) {
        const placed_note *placed = *each;
        size_t *count = &counts[placed->stem_staff];
        *count +=
            !before || before->bar != placed->bar ? 1 + RESTS_IN_A_BAR : before->end != placed->end;
        most = MAX(most, *count);
        before = placed;
    }
    unsigned staves = (unsigned)(voice->layer == 0) << voice->staff;
    for (int staff = 0; staff < LIMIT_STAVES; staff++) {
        staves |= (unsigned)(3 * counts[staff] > most) << staff;
    }
    return staves;
}

static int compare_importance(const void *a, const void *b)
{
    const part_voice *first = ((const voice_claim *)a)->voice;
    const part_voice *second = ((const voice_claim *)b)->voice;
    return !first->layer != !second->layer       ? !second->layer - !first->layer
           : first->is_extra != second->is_extra ? first->is_extra - second->is_extra
           : first->notes.count != second->notes.count
               ? ORDER_OF(second->notes.count, first->notes.count)
               : ORDER_OF(first, second);
}

/** Lists the voices with those that stay first, and returns how many they are. */
static size_t choose_voices(engraved_part *out, claim_list *claims)
{
    bar_census *census = calloc(out->page->bars.count, sizeof *census);
    claims->count = 0;
    if (!engraving_grew(out->page, census && ARRAY_RESERVE(*claims, out->voices.count))) {
        free(census);
        return 0;
    }
    ARRAY_EACH (voice, out->voices) {
        count_voice(out->page, voice, census, 1);
    }
    ARRAY_EACH (voice, out->voices) {
        claims->items[claims->count++] =
            (voice_claim){voice, likely_staves(voice) | count_voice(out->page, voice, census, 0),
                          .own = voice->notes.count};
    }
    free(census);
    ARRAY_SORT(*claims, compare_importance);
    int taken[LIMIT_STAVES] = {0};
    unsigned full = 0;
    size_t staying = 0;
    ARRAY_EACH (claim, *claims) {
        if (claim->staves & full) {
            continue;
        }
        for (int staff = 0; staff < LIMIT_STAVES; staff++) {
            taken[staff] += (int)(claim->staves >> staff & 1);
            full |= (unsigned)(taken[staff] == VOICES_ON_A_STAFF) << staff;
        }
        SWAP(*claim, claims->items[staying]);
        staying++;
    }
    return staying;
}

/** Moves on to the end of `bar`. Returns the first note that it passed. */
static size_t pass_bar(voice_claim *claim, size_t bar, ticks start)
{
    placed_note *const *notes = claim->voice->notes.items;
    const size_t first = claim->next;
    claim->load = claim->voice->end > start;
    for (; claim->next < claim->own && notes[claim->next]->bar == bar; claim->next++) {
        claim->load += !notes[claim->next]->note->rest;
        claim->voice->end = MAX(claim->voice->end, notes[claim->next]->end);
    }
    return first;
}

/** A voice of the note's staff is best, then that of its own stream, and then the least busy. */
static size_t cost_of(const voice_claim *host, const placed_note *guest)
{
    const bool is_kin = host->own > 0 && host->voice->notes.items[0]->stream == guest->stream;
    return (host->staves >> guest->stem_staff & 1 ? 0 : SIZE_MAX / 2) +
           (is_kin ? 0 : 1 + host->load);
}

/** A bar of a voice stays together, and so do its tuplets and grace notes. */
static void deal_bar(engraving *page, claim_list *claims, size_t staying, size_t bar)
{
    ARRAY_EACH (claim, *claims) {
        const size_t first = pass_bar(claim, bar, page->bars.items[bar].start);
        if (claim < claims->items + staying || first == claim->next) {
            continue;
        }
        const placed_note *leader = claim->voice->notes.items[first];
        voice_claim *host = claims->items;
        for (voice_claim *other = host; other < claims->items + staying; other++) {
            host = cost_of(other, leader) < cost_of(host, leader) ? other : host;
        }
        for (size_t i = first; i < claim->next; i++) {
            placed_note *guest = claim->voice->notes.items[i];
            engraving_grew(page, ARRAY_PUSH(host->voice->notes, guest));
        }
        host->load += claim->load;
        host->voice->end = MAX(host->voice->end, claim->voice->end);
    }
}

static int compare_entries(const void *a, const void *b)
{
    const placed_note *first = *(placed_note *const *)a;
    const placed_note *second = *(placed_note *const *)b;
    const int by_grace = placed_is_grace(second) - placed_is_grace(first);
    return first->start != second->start ? ORDER_OF(first->start, second->start)
           : first->bar != second->bar   ? ORDER_OF(first->bar, second->bar)
           : by_grace                    ? by_grace
                                         : ORDER_OF(first, second);
}

/** Puts the notes in order, and drops the rests that begin while something else lasts. */
static void settle_voice(part_voice *voice)
{
    ARRAY_SORT(voice->notes, compare_entries);
    size_t kept = 0;
    ticks end = 0;
    ARRAY_EACH (placed, voice->notes) {
        if (!(*placed)->note->rest || end <= (*placed)->start) {
            voice->notes.items[kept++] = *placed;
            end = MAX(end, (*placed)->end);
        }
    }
    voice->notes.count = kept;
}

/** False if all the voices could stay. */
static bool drop_voices(engraved_part *out, claim_list *claims)
{
    const size_t staying = choose_voices(out, claims);
    if (staying == claims->count) {
        return false;
    }
    ARRAY_EACH (voice, out->voices) {
        voice->end = 0;
    }
    for (size_t bar = 0; bar < out->page->bars.count; bar++) {
        deal_bar(out->page, claims, staying, bar);
    }
    for (size_t i = staying; i < claims->count; i++) {
        claims->items[i].voice->number = -1;
    }
    size_t kept = 0;
    ARRAY_EACH (voice, out->voices) {
        if (voice->number < 0) {
            ARRAY_FREE(voice->notes);
        } else {
            settle_voice(voice);
            out->voices.items[kept++] = *voice;
        }
    }
    out->voices.count = kept;
    return true;
}

void limit_voices(engraved_part *out)
{
    claim_list claims = {0};
    /* What a voice is given may take it to another staff, so the places are counted again. */
    while (out->voices.count > VOICES_ON_A_STAFF && drop_voices(out, &claims)) {
    }
    ARRAY_FREE(claims);
}
