#include "bars.h"
#include "contents.h"
#include "repeats.h"

#include <score/limits.h>
#include <support/decimal.h>

static bool parse_meters(const char *text, transform_args *args)
{
    for (; text[0] && args->meter_count < MAX_METERS; args->meter_count++) {
        arg_text item = arg_take(&text);
        char *slash = strchr(item.text, '/');
        long beats = 0;
        long unit = 0;
        if (!slash) {
            return false;
        }
        *slash = '\0';
        if (!decimal_parse_integer(item.text, 1, 999, &beats) ||
            !decimal_parse_integer(slash + 1, 1, 128, &unit)) {
            return false;
        }
        args->meters[args->meter_count] = (smuck_meter){(int)beats, (int)unit};
    }
    return !text[0];
}

static smuck_status rebar_part(smuck_part *part, const smuck_meter *meters, size_t count)
{
    const bool is_numbered = part->measures.count > 0 && part->measures.items[0]->label;
    part_join_ties(part);
    EACH_CHILD (measure, part->measures) {
        measure->opening.implicit = false;
        EACH_CHILD (note, measure->notes) {
            note->notation.measure_rest = false;
        }
    }
    const smuck_status status = smuck_part_rebar(part, meters, count);
    if (!status && part->measures.count * part->score->parts.count > LIMIT_MEASURES) {
        return SMUCK_ERROR_LIMIT;
    }
    return status || !is_numbered ? status : text_assign(&part->measures.items[0]->label, "1");
}

static smuck_status rebar(transform_job *job)
{
    smuck_status status = settle_form(job, &job->score, SIGNS_NONE);
    for (size_t i = 0; !status && i < job->score->parts.count; i++) {
        status = rebar_part(job->score->parts.items[i], job->args.meters, job->args.meter_count);
    }
    return status ? status : score_renumber(job->score);
}

const transform_kind transform_rebar = {
    {"rebar", SMUCK_TAKES_TEXT, "METER,...", "draw new barlines (3/4); the last meter goes on"},
    "meters such as 3/4 or 1/4,4/4",
    parse_meters,
    rebar,
    .changes_rhythm = true,
};
