/* JSON can hold any tree, so this is where every writer meets the strangest ones. */
#include "target.h"

#include <harness/random.h>
#include <harness/round_trip.h>

#include <formats/formats.h>
#include <smuck/file.h>

#include <jansson.h>

#include <stdio.h>

static void insist(bool condition, const char *format, const smuck_error *why)
{
    if (!condition && why->status != SMUCK_ERROR_LIMIT && why->status != SMUCK_ERROR_OVERFLOW) {
        fprintf(stderr, "%s: %s\n", format, why->message);
        abort();
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    smuck_error why = {0};
    smuck_score *score = score_json_read(&(score_source){"fuzz", bytes, size, NULL}, &why);
    if (!score) {
        insist(strncmp(why.message, "fuzz:", 5) == 0, "an error with no place", &why);
        return 0;
    }
    insist(round_trip(score, "json", &why) == TRIP_KEPT, "json", &why);
    /* Notes may change: stray ties and hairpins mean something else once bars and voices do. */
    insist(round_trip(score, "musicxml", &why) != TRIP_FAILED, "musicxml", &why);
    for (size_t i = 0; smuck_format_name(i); i++) {
        size_t written = 0;
        if (strncmp(smuck_format_name(i), "mxl", 3) != 0) {
            free(smuck_score_encode(score, &written, smuck_format_name(i), 0, NULL, NULL));
        }
    }
    smuck_score_free(score);
    return 0;
}

/* Changing bytes nearly always breaks the syntax, so most changes are to whole values. */

size_t LLVMFuzzerMutate(uint8_t *bytes, size_t size, size_t room) __attribute__((weak));
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed);

static json_t *odd_number(dice *rolls)
{
    static const double scales[] = {1, 1, 1, -1, 1.0 / 2, 1.0 / 3, 1.0 / 16, 1.0 / 480, 16, 1e6};
    return json_real(dice_between(rolls, 0, 9) * scales[dice_between(rolls, 0, 9)]);
}

/** Goes down to some value, and drops it, doubles it, or gives it another number. */
static void change_value(json_t *parent, dice *rolls)
{
    const size_t count = json_array_size(parent) + json_object_size(parent);
    const size_t index = (size_t)(dice_fraction(rolls) * (double)count);
    void *member = json_object_iter(parent);
    for (size_t i = 0; member && i < index; i++) {
        member = json_object_iter_next(parent, member);
    }
    json_t *child = member ? json_object_iter_value(member) : json_array_get(parent, index);
    const int choice = dice_between(rolls, 0, 9);
    if ((json_is_object(child) || json_is_array(child)) && choice > 1) {
        change_value(child, rolls);
    } else if (member) {
        const bool is_number = json_is_number(child) && choice > 1;
        json_object_iter_set_new(parent, member, is_number ? odd_number(rolls) : json_null());
    } else if (choice == 0) {
        json_array_remove(parent, index);
    } else if (json_is_number(child)) {
        json_array_set_new(parent, index, odd_number(rolls));
    } else {
        json_array_append_new(parent, json_deep_copy(child));
    }
}

size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed)
{
    dice rolls = {seed};
    json_t *root = seed % 4 ? json_loadb((const char *)bytes, size, 0, NULL) : NULL;
    json_t *parts = json_object_get(root, "parts");
    if (parts) {
        change_value(seed % 16 == 1 ? root : parts, &rolls);
    }
    const size_t needed = parts ? json_dumpb(root, NULL, 0, JSON_COMPACT) : 0;
    const bool fits = needed > 0 && needed <= room;
    if (fits) {
        json_dumpb(root, (char *)bytes, room, JSON_COMPACT);
    }
    json_decref(root);
    return fits ? needed : LLVMFuzzerMutate ? LLVMFuzzerMutate(bytes, size, room) : size;
}
