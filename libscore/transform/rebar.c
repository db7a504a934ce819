#include "bars.h"
#include "contents.h"
#include "repeats.h"

#include <score/limits.h>
#include <support/decimal.h>

enum { MAX_METERS = 64 };

/** Returns how many meters the list has, or 0 if it is no such list. */
static size_t read_meters(const char *text, smuck_meter meters[MAX_METERS])
{
    size_t count = 0;
    for (; text[0] && count < MAX_METERS; count++) {
        arg_text item = arg_take(&text);
        char *slash = strchr(item.text, '/');
        long beats = 0;
        long unit = 0;
        if (!slash) {
            return 0;
        }
        *slash = '\0';
        if (!decimal_parse_integer(item.text, 1, 999, &beats) ||
            !decimal_parse_integer(slash + 1, 1, 128, &unit)) {
            return 0;
        }
        meters[count] = (smuck_meter){(int)beats, (int)unit};
    }
    return text[0] ? 0 : count;
}

static bool parse_meters(const char *text, transform_args *args)
{
    (void)args;
    smuck_meter meters[MAX_METERS];
    return read_meters(text, meters) > 0;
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
    smuck_meter meters[MAX_METERS];
    const size_t count = read_meters(job->args.text, meters);
    smuck_status status = settle_form(job, &job->score, SIGNS_NONE);
    for (size_t i = 0; !status && i < job->score->parts.count; i++) {
        status = rebar_part(job->score->parts.items[i], meters, count);
    }
    return status ? status : score_renumber(job->score);
}

const transform_kind transform_rebar = {
    {"rebar", SMUCK_TAKES_TEXT, "METER,...", "draw new barlines (3/4); the last meter goes on"},
    "meters such as 3/4 or 1/4,4/4",
    parse_meters,
    rebar,
};
