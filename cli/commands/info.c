#include "command.h"
#include "report.h"
#include <session/loader.h>
#include <session/option_table.h>

#include <smuck/perform.h>
#include <smuck/playhead.h>
#include <support/array.h>
#include <support/clock_time.h>
#include <support/decimal.h>
#include <support/general_midi.h>

#include <jansson.h>

static const struct {
    smuck_score_field field;
    const char *key;
    const char *label;
} credits[] = {
    {SMUCK_SCORE_TITLE, "title", "Title"},
    {SMUCK_SCORE_COMPOSER, "composer", "Composer"},
    {SMUCK_SCORE_LYRICIST, "lyricist", "Lyricist"},
    {SMUCK_SCORE_TRANSLATOR, "translator", "Translator"},
    {SMUCK_SCORE_ARRANGER, "arranger", "Arranger"},
    {SMUCK_SCORE_OPUS, "opus", "Opus"},
    {SMUCK_SCORE_MOVEMENT_NUMBER, "movement_number", "Movement"},
    {SMUCK_SCORE_SOURCE, "source", "Source"},
};

static size_t count_part_notes(const smuck_part *part)
{
    size_t count = 0;
    for (size_t m = 0; m < smuck_part_measure_count(part); m++) {
        const smuck_measure *measure = smuck_part_measure(part, m);
        for (size_t n = 0; n < smuck_measure_note_count(measure); n++) {
            count += !smuck_note_is_rest(smuck_measure_note(measure, n));
        }
    }
    return count;
}

static size_t count_notes(const smuck_score *score)
{
    size_t count = 0;
    for (size_t i = 0; i < smuck_score_part_count(score); i++) {
        count += count_part_notes(smuck_score_part(score, i));
    }
    return count;
}

static size_t count_measures(const smuck_score *score)
{
    const smuck_part *part = smuck_score_barred_part(score);
    return part ? smuck_part_measure_count(part) : 0;
}

static const char *sound_of(const smuck_part *part)
{
    if (smuck_part_instrument(part)[0]) {
        return smuck_part_instrument(part);
    }
    return smuck_part_get(part, SMUCK_PART_PERCUSSION)
               ? "Drums"
               : general_midi_name(smuck_part_get(part, SMUCK_PART_PROGRAM));
}

static void print_field(const char *label, const char *text)
{
    char line[1024];
    if (text[0]) {
        printf("%-10s %s\n", label, printable(text, line, sizeof line));
    }
}

static void print_text(const smuck_score *written, const smuck_score *plain)
{
    for (size_t i = 0; i < COUNT_OF(credits); i++) {
        print_field(credits[i].label, smuck_score_get(plain, credits[i].field));
    }
    printf("Measures   %zu written, %zu played\n", count_measures(written), count_measures(plain));
    printf("Notes      %zu\n", count_notes(plain));
    printf("Duration   %s (%s beats, starting at %s bpm)\n",
           clock_time_of(smuck_score_duration(plain) + 0.5).text,
           decimal_rounded(smuck_beat_to_double(smuck_score_length(plain)), 3).text,
           decimal_rounded(smuck_score_bpm_at(plain, 0), 2).text);
    printf("Polyphony  %zu\n", smuck_score_polyphony(plain));
    printf("Parts      %zu\n", smuck_score_part_count(plain));
    for (size_t i = 0; i < smuck_score_part_count(plain); i++) {
        const smuck_part *part = smuck_score_part(plain, i);
        char name[256];
        char sound[256];
        printable(smuck_part_name(part), name, sizeof name);
        printf("%4zu  %s (%s): %zu notes, polyphony %zu\n", i, name[0] ? name : "unnamed",
               printable(sound_of(part), sound, sizeof sound), count_part_notes(part),
               smuck_part_polyphony(part));
    }
}

static json_t *describe_parts(const smuck_score *plain)
{
    json_t *parts = json_array();
    for (size_t i = 0; i < smuck_score_part_count(plain); i++) {
        const smuck_part *part = smuck_score_part(plain, i);
        json_array_append_new(
            parts, json_pack("{ss ss si sb sI sI}", "name", smuck_part_name(part), "sound",
                             sound_of(part), "program", smuck_part_get(part, SMUCK_PART_PROGRAM),
                             "percussion", smuck_part_get(part, SMUCK_PART_PERCUSSION), "notes",
                             (json_int_t)count_part_notes(part), "polyphony",
                             (json_int_t)smuck_part_polyphony(part)));
    }
    return parts;
}

static json_t *describe_order(const smuck_score *plain)
{
    json_t *order = json_array();
    const smuck_part *part = smuck_score_barred_part(plain);
    for (size_t i = 0; part && i < smuck_part_measure_count(part); i++) {
        const size_t origin = smuck_measure_origin(smuck_part_measure(part, i));
        json_array_append_new(order, json_integer((json_int_t)origin));
    }
    return order;
}

static smuck_status print_json(const smuck_score *written, const smuck_score *plain)
{
    json_auto_t *info = json_pack(
        "{ss ss sI sI sf sf sf sI so so}", "title", smuck_score_get(plain, SMUCK_SCORE_TITLE),
        "composer", smuck_score_get(plain, SMUCK_SCORE_COMPOSER), "measures",
        (json_int_t)count_measures(written), "notes", (json_int_t)count_notes(plain), "beats",
        smuck_beat_to_double(smuck_score_length(plain)), "duration", smuck_score_duration(plain),
        "bpm", smuck_score_bpm_at(plain, 0), "polyphony", (json_int_t)smuck_score_polyphony(plain),
        "parts", describe_parts(plain), "play_order", describe_order(plain));
    if (!info) {
        return SMUCK_ERROR_MEMORY;
    }
    for (size_t i = 0; i < COUNT_OF(credits); i++) {
        const char *text = smuck_score_get(plain, credits[i].field);
        if (text[0]) {
            json_object_set_new(info, credits[i].key, json_string(text));
        }
    }
    /* As ASCII, so that no title can carry a control character to a terminal. */
    json_dumpf(info, stdout, JSON_ENSURE_ASCII | JSON_REAL_PRECISION(12));
    putchar('\n');
    return SMUCK_OK;
}

static smuck_status run(const smuck_options *args, smuck_error *error)
{
    /* Left for the exit to release: freeing note by note would add a twentieth to the time. */
    static smuck_score *written;
    static smuck_score *volatile plain;
    plain = load_score(args, 0, &written, &reported_warnings, error);
    if (!plain) {
        return error->status;
    }
    if (option_text(args, "json")) {
        return smuck_check(error, print_json(written, plain));
    }
    print_text(written, plain);
    return SMUCK_OK;
}

static const option_group own_options = {
    "Output",
    (const smuck_option[]){
        {"json", NULL, "as JSON, with the order in which measures are played"},
        {0},
    },
};

const command command_info = {
    .name = "info",
    .operands = "INPUT",
    .summary = "Describe a score: title, parts, counts, duration and polyphony",
    .examples = "smuck info corpus/minuet.musicxml\n"
                "smuck info corpus/minuet.musicxml --json",
    .groups = {&input_options, &own_options, &transform_options},
    .run = run,
};
