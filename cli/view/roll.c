#include "roll.h"

#include <session/barlines.h>

#include <glib.h>

#include <math.h>

enum { NO_INK = 0, GUIDE_COLOUR = 238, SILENCED_COLOUR = 241, RULER_COLOUR = 245 };
enum { NAME_COLUMNS = 4 };

/** Each has a paler twin, for a note that is sounding. */
static const uint8_t palette[][2] = {{33, 123},  {208, 223}, {41, 157},  {170, 225},
                                     {178, 229}, {37, 159},  {203, 217}, {99, 183}};

typedef enum { PLAIN, BARLINE, RANGE_END, PLAYHEAD } column_kind;

typedef struct {
    const screen *on;
    int columns;
    int rows;
    double first; /**< The column of the score, counting from its start, at the left edge. */
    double columns_per_beat;
    double top_pitch;
    double semitones; /**< In each half of a cell. */
    uint8_t *inks;    /**< Two rows of colours for each row of cells. */
    column_kind *kinds;
    int foreground;
    int background;
} canvas;

int part_colour(size_t part)
{
    return palette[part % COUNT_OF(palette)][0];
}

void roll_free(piano_roll *roll)
{
    smuck_score_free(roll->score);
    ARRAY_FREE(roll->notes);
}

static void gather_measure(piano_roll *roll, const smuck_measure *measure, size_t part)
{
    for (size_t i = 0; i < smuck_measure_note_count(measure); i++) {
        const smuck_note *note = smuck_measure_note(measure, i);
        const double start = smuck_beat_to_double(smuck_note_position(note));
        const roll_note entry = {start, start + smuck_beat_to_double(smuck_note_length(note)),
                                 round(smuck_note_pitch(note)), part};
        if (!smuck_note_is_rest(note) && ARRAY_PUSH(roll->notes, entry)) {
            roll->lowest = fmin(roll->lowest, entry.pitch);
            roll->highest = fmax(roll->highest, entry.pitch);
        }
    }
}

static void gather(piano_roll *roll, smuck_score *score)
{
    const double columns_per_second = 11;
    smuck_score_free(roll->score);
    roll->score = smuck_score_retain(score);
    roll->notes.count = 0;
    roll->lowest = roll->highest = 60;
    for (size_t p = 0; p < smuck_score_part_count(score); p++) {
        const smuck_part *part = smuck_score_part(score, p);
        for (size_t m = 0; m < smuck_part_measure_count(part); m++) {
            gather_measure(roll, smuck_part_measure(part, m), p);
        }
    }
    const double seconds_per_beat =
        smuck_score_duration(score) / smuck_beat_to_double(smuck_score_length(score));
    roll->columns_per_beat =
        exp2(fmin(fmax(ceil(log2(seconds_per_beat * columns_per_second)), 0), 5));
}

/** Clamped to just off either edge. */
static int column_of(const canvas *area, double beat)
{
    const double column = floor(beat * area->columns_per_beat + 1e-6) - area->first;
    return (int)fmin(fmax(column, -1), area->columns + 1);
}

static int half_row_of(const canvas *area, double pitch)
{
    return (int)floor((area->top_pitch - pitch) / area->semitones);
}

static void paint_note(canvas *area, const roll_note *note, const snapshot *now)
{
    const int first = column_of(area, note->start);
    const int end = column_of(area, note->end);
    const int last = end - first > 2 ? end - 2 : end > first ? end - 1 : first; /* Leaves a gap. */
    const int half_row = half_row_of(area, note->pitch);
    const bool silenced = note->part < now->part_count && now->parts[note->part].silenced;
    const bool sounding = now->transport == SMUCK_PLAYING && note->start <= now->position &&
                          now->position < note->end;
    if (half_row < 0 || half_row >= 2 * area->rows || (silenced && !area->on->has_colour)) {
        return;
    }
    for (int column = first > 0 ? first : 0; column <= last && column < area->columns; column++) {
        uint8_t *ink = &area->inks[half_row * area->columns + column];
        if (!silenced) {
            *ink = palette[note->part % COUNT_OF(palette)][sounding];
        } else if (*ink == NO_INK) {
            *ink = SILENCED_COLOUR;
        }
    }
}

static void set_kind(canvas *area, double beat, column_kind kind)
{
    const int column = column_of(area, beat);
    if (column >= 0 && column < area->columns) {
        area->kinds[column] = kind;
    }
}

static void set_colours(canvas *area, int foreground, int background, FILE *out)
{
    if (area->on->has_colour && foreground != area->foreground) {
        fprintf(out, foreground ? "\033[38;5;%dm" : "\033[39m", foreground);
    }
    if (area->on->has_colour && background != area->background) {
        fprintf(out, background ? "\033[48;5;%dm" : "\033[49m", background);
    }
    area->foreground = foreground;
    area->background = background;
}

static void end_line(canvas *area, FILE *out)
{
    set_colours(area, NO_INK, NO_INK, out);
    fputc('\n', out);
}

/** Marks the barlines on the way. */
static void draw_ruler(canvas *area, const smuck_score *score, FILE *out)
{
    const smuck_part *part = smuck_score_barred_part(score);
    size_t index = 0;
    measure_at(score, area->first / area->columns_per_beat, &index);
    set_colours(area, RULER_COLOUR, NO_INK, out);
    int written = -NAME_COLUMNS;
    for (; part && index < smuck_part_measure_count(part); index++) {
        const double onset =
            smuck_beat_to_double(smuck_measure_onset(smuck_part_measure(part, index)));
        const int column = column_of(area, onset);
        if (column >= area->columns) {
            break;
        }
        set_kind(area, onset, BARLINE);
        const measure_name name = measure_name_at(score, onset);
        if (column >= 0 && column > written && column + (int)strlen(name.text) <= area->columns) {
            written += fprintf(out, "%*s%s", column - written, "", name.text);
        }
    }
    set_kind(area, smuck_beat_to_double(smuck_score_length(score)), BARLINE);
    end_line(area, out);
}

static void draw_cell(canvas *area, int row, int column, FILE *out)
{
    static const char *const blocks[2][4] = {{"", "\"", "_", "#"}, {"", "▀", "▄", "█"}};
    static const char *const lines[2][4] = {{" ", ":", "!", "|"}, {" ", "│", "║", "┃"}};
    const int upper = area->inks[2 * row * area->columns + column];
    const int lower = area->inks[(2 * row + 1) * area->columns + column];
    const bool unicode = area->on->has_unicode;
    const column_kind kind = area->kinds[column];
    if (upper && lower && upper != lower && unicode && area->on->has_colour) {
        set_colours(area, upper, lower, out);
        fputs(blocks[unicode][1], out);
    } else if (upper || lower) {
        set_colours(area, upper ? upper : lower, NO_INK, out);
        fputs(blocks[unicode][(upper ? 1 : 0) + (lower ? 2 : 0)], out);
    } else {
        set_colours(area,
                    kind == PLAIN     ? area->foreground
                    : kind == BARLINE ? GUIDE_COLOUR
                                      : NO_INK,
                    NO_INK, out);
        fputs(lines[unicode][kind], out);
    }
}

static void draw_row(canvas *area, int row, FILE *out)
{
    char name[SMUCK_PITCH_NAME_SIZE] = "";
    for (int pitch = 0; pitch < 128; pitch += 12) {
        const int half_row = half_row_of(area, pitch);
        if (half_row >= 0 && half_row / 2 == row) {
            smuck_spelling_name(smuck_spell(pitch, 0), name);
        }
    }
    set_colours(area, RULER_COLOUR, NO_INK, out);
    fprintf(out, "%-*s", NAME_COLUMNS, name);
    for (int column = 0; column < area->columns; column++) {
        draw_cell(area, row, column, out);
    }
    end_line(area, out);
}

void roll_draw(piano_roll *roll, const snapshot *now, const screen *on, int rows, FILE *out)
{
    if (roll->score != now->score) {
        gather(roll, now->score);
    }
    canvas area = {on, on->columns - NAME_COLUMNS - 1, rows - 1,
                   .columns_per_beat = roll->columns_per_beat};
    if (area.columns < 1 || area.rows < 1) {
        return;
    }
    const double behind =
        now->rate < 0 ? 0.75 : 0.25; /* Most of the room is for what is to come. */
    const double span = roll->highest - roll->lowest + 1;
    area.first = floor(now->position * area.columns_per_beat + 1e-6) - floor(behind * area.columns);
    area.semitones = fmax(span / (2 * area.rows), 1);
    area.top_pitch = roll->highest + floor((2 * area.rows * area.semitones - span) / 2 + 1e-6);
    g_autofree uint8_t *inks = g_new0(uint8_t, 2 * (size_t)area.rows * (size_t)area.columns);
    g_autofree column_kind *kinds = g_new0(column_kind, (size_t)area.columns);
    area.inks = inks;
    area.kinds = kinds;
    ARRAY_EACH (note, roll->notes) {
        paint_note(&area, note, now);
    }
    draw_ruler(&area, now->score, out);
    set_kind(&area, now->from, now->loops || now->from > 0 ? RANGE_END : BARLINE);
    set_kind(&area, now->to, now->loops ? RANGE_END : BARLINE);
    set_kind(&area, now->position, PLAYHEAD);
    for (int row = 0; row < area.rows; row++) {
        draw_row(&area, row, out);
    }
}
