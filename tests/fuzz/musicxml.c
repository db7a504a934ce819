/* Reads MusicXML, performs it in each way, and writes it. Any result must be a sound score. */
#include "target.h"

#include <harness/random.h>
#include <harness/round_trip.h>

#include <formats/formats.h>
#include <score/nodes.h>
#include <score/unfold.h>
#include <smuck/perform.h>

static void insist(bool condition)
{
    if (!condition) {
        abort();
    }
}

static void check_message(void *context, const char *message)
{
    (void)context;
    insist(strlen(message) > 0);
}

/** Returns the number of notes and rests. */
static size_t check_score(const smuck_score *score)
{
    insist(smuck_score_validate(score, NULL) == SMUCK_OK);
    size_t count = 0;
    ARRAY_EACH (part, score->parts) {
        insist(smuck_beat_compare(smuck_part_length(*part), smuck_score_length(score)) == 0);
        ARRAY_EACH (measure, (*part)->measures) {
            ARRAY_EACH (each, (*measure)->notes) {
                const smuck_note *note = *each;
                insist(note->measure == *measure);
                insist(note->onset.numerator >= 0 && note->length.numerator >= 0);
                insist(note->pitch >= 0 && note->pitch <= 127);
                insist(note->velocity >= 0 && note->velocity <= 1);
                count++;
            }
        }
    }
    return count;
}

static void check_performance(const smuck_score *written, unsigned flags,
                              const smuck_warnings *warnings)
{
    smuck_error error = {0};
    smuck_score *plain = smuck_score_perform(written, flags, warnings, &error);
    insist(plain || error.status == SMUCK_ERROR_LIMIT || error.status == SMUCK_ERROR_OVERFLOW);
    if (plain) {
        smuck_score *again = smuck_score_perform(plain, 0, NULL, NULL);
        insist(again && check_score(again) == check_score(plain));
        insist(smuck_score_duration(again) == smuck_score_duration(plain));
        smuck_score_free(again);
    }
    smuck_score_free(plain);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const smuck_warnings warnings = {check_message, NULL};
    const score_source source = {"fuzz", bytes, size, &warnings};
    smuck_error error = {0};
    smuck_score *written = musicxml_read(&source, &error);
    insist(written || error.message[0]);
    if (written) {
        check_score(written);
        check_performance(written, 0, &warnings);
        check_performance(written, SMUCK_PERFORM_AS_WRITTEN, &warnings);
        smuck_score_free(score_unfold(written, NULL, NULL));
        insist(round_trip(written, "musicxml", &error) != TRIP_FAILED ||
               error.status == SMUCK_ERROR_LIMIT || error.status == SMUCK_ERROR_OVERFLOW);
    }
    smuck_score_free(written);
    return 0;
}

/* Changing bytes nearly always breaks the XML, so most changes are to whole elements and numbers.
 */

size_t LLVMFuzzerMutate(uint8_t *bytes, size_t size, size_t room) __attribute__((weak));
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed);

/** The offset of the first of `wanted` from a random place on, or the size. */
static size_t find_any(dice *rolls, const uint8_t *bytes, size_t size, const char *wanted)
{
    size_t at = (size_t)(dice_fraction(rolls) * (double)size);
    while (at < size && !(bytes[at] && strchr(wanted, bytes[at]))) {
        at++;
    }
    return at;
}

/** The size of the element that starts at `bytes`, or 0. */
static size_t element_size(const uint8_t *bytes, size_t size)
{
    int depth = 0;
    for (size_t i = 0; i + 1 < size; i++) {
        depth += bytes[i] == '<' ? (bytes[i + 1] == '/' ? -1 : 1) : 0;
        depth -= bytes[i] == '/' && bytes[i + 1] == '>';
        if (depth < 0 || (depth == 0 && bytes[i] == '>')) {
            return depth < 0 ? 0 : i + 1;
        }
    }
    return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed)
{
    static const char *const numbers[] = {"0",  "1",   "2",     "3",  "7",
                                          "16", "127", "0.333", "-1", "999999937"};
    dice rolls = {seed};
    const int choice = dice_between(&rolls, 0, 5);
    const size_t from = find_any(&rolls, bytes, size, choice == 0 ? "0123456789" : "<");
    const size_t to = choice < 2 ? from : find_any(&rolls, bytes, size, "<");
    uint8_t piece[1024];
    size_t added = 0;
    size_t removed = choice == 0 ? from < size : element_size(bytes + from, size - from);
    if (choice == 5 || removed == 0 || removed >= sizeof piece) {
        return LLVMFuzzerMutate(bytes, size, room);
    }
    if (choice == 0) {
        const char *number = numbers[dice_between(&rolls, 0, COUNT_OF(numbers) - 1)];
        for (; number[added]; added++) {
            piece[added] = (uint8_t)number[added];
        }
    } else if (choice > 1) {
        memcpy(piece, bytes + from, removed);
        added = removed;
        removed = 0;
    }

    if (size - removed + added > room) {
        return LLVMFuzzerMutate(bytes, size, room);
    }
    memmove(bytes + to + added, bytes + to + removed, size - to - removed);
    memmove(bytes + to, piece, added);
    return size - removed + added;
}
