#include "kind.h"

#include <support/decimal.h>

#include <math.h>

static bool parse_factor(const char *text, transform_args *args)
{
    return decimal_parse(text, &args->number) && args->number >= 0;
}

static smuck_status scale_velocity(transform_job *job)
{
    EACH_CHILD (part, job->score->parts) {
        PART_EACH_NOTE (note, part) {
            note->velocity = fmin(note->velocity * fabs(job->args.number), 1);
        }
        part_edited(part);
    }
    return SMUCK_OK;
}

const transform_kind transform_scale_velocity = {
    {"scale-velocity", SMUCK_TAKES_TEXT, "FACTOR", "multiply velocities, up to the loudest"},
    "a factor of 0 or more, such as 0.8",
    parse_factor,
    scale_velocity,
    .in_place = true,
};
