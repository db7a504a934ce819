#include "place.h"

#include <score/limits.h>
#include <score/nodes.h>

#include <stdio.h>

size_t index_of_part(const smuck_part *part)
{
    size_t index = 0;
    while (part->score->parts.items[index] != part) {
        index++;
    }
    return index;
}

score_place place_of_measure(const smuck_measure *measure)
{
    const smuck_part *part = measure->part;
    char part_number[24];
    char measure_number[24];
    snprintf(part_number, sizeof part_number, "%zu", index_of_part(part));
    snprintf(measure_number, sizeof measure_number, "%zu", measure->index + 1);
    const char *name = part->name ? part->name : part_number;
    const size_t size = strcspn(name, "\n");
    score_place place;
    snprintf(place.text, sizeof place.text, "part %.*s, measure %.40s", size < 80 ? (int)size : 80,
             name, measure->label ? measure->label : measure_number);
    return place;
}

smuck_status fail_for_notes(const smuck_measure *measure, smuck_error *error)
{
    return smuck_fail(error, SMUCK_ERROR_LIMIT,
                      "%s: played out, the score is larger than the limit of %d notes",
                      place_of_measure(measure).text, LIMIT_NOTES);
}
