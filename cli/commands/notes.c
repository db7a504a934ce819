#include "command.h"
#include "report.h"
#include <session/loader.h>
#include <session/option_table.h>

#include <smuck/perform.h>
#include <support/decimal.h>

#include <stdio.h>

typedef struct {
    const smuck_note *note;
    smuck_beat position;
    size_t part;
    size_t order; /**< Keeps the sort stable. */
} row;

typedef ARRAY(row) row_list;

static int compare_rows(const void *a, const void *b)
{
    const row *first = a;
    const row *second = b;
    const int by_time = smuck_beat_compare(first->position, second->position);
    return by_time ? by_time : ORDER_OF(first->order, second->order);
}

static bool list_part(row_list *rows, const smuck_part *part, size_t index)
{
    for (size_t m = 0; m < smuck_part_measure_count(part); m++) {
        const smuck_measure *measure = smuck_part_measure(part, m);
        for (size_t n = 0; n < smuck_measure_note_count(measure); n++) {
            const smuck_note *note = smuck_measure_note(measure, n);
            if (!smuck_note_is_rest(note) &&
                !ARRAY_PUSH(*rows, (row){note, smuck_note_position(note), index, rows->count})) {
                return false;
            }
        }
    }
    return true;
}

static smuck_status run(const smuck_options *args, smuck_error *error)
{
    const unsigned flags = option_text(args, "written") ? SMUCK_PERFORM_AS_WRITTEN : 0;
    g_autoptr(smuck_score) score = load_score(args, flags, NULL, &reported_warnings, error);
    if (!score) {
        return error->status;
    }
    row_list rows = {0};
    bool listed = true;
    for (size_t i = 0; listed && i < smuck_score_part_count(score); i++) {
        listed = list_part(&rows, smuck_score_part(score, i), i);
    }
    if (listed) {
        ARRAY_SORT(rows, compare_rows);
        puts("part\tonset\tbeats\tpitch\tvelocity");
        ARRAY_EACH (each, rows) {
            printf("%zu\t%.6f\t%.6f\t%s\t%s\n", each->part, smuck_beat_to_double(each->position),
                   smuck_beat_to_double(smuck_note_length(each->note)),
                   decimal_rounded(smuck_note_pitch(each->note), 6).text,
                   decimal_rounded(smuck_note_velocity(each->note), 6).text);
        }
    }
    ARRAY_FREE(rows);
    return smuck_check(error, listed ? SMUCK_OK : SMUCK_ERROR_MEMORY);
}

static const option_group own_options = {
    "Output",
    (const smuck_option[]){
        {"written", NULL, "as notated: file order, ties joined, no ornaments"},
        {0},
    },
};

const command command_notes = {
    .name = "notes",
    .operands = "INPUT",
    .summary = "List a score's notes as a table",
    .details = "The columns are part, onset and length in beats, MIDI pitch, and velocity.",
    .examples = "smuck notes -e 'k1# g4|q|mf a b c d|h'\n"
                "smuck notes corpus/minuet.musicxml --written",
    .groups = {&input_options, &own_options, &transform_options},
    .run = run,
};
