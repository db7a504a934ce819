#include "frame.h"

#include "report.h"
#include <session/barlines.h>

#include <support/clock_time.h>
#include <support/decimal.h>

#include <math.h>

enum { FIXED_ROWS = 3, MAX_MESSAGE_ROWS = 6, NAME_SIZE = 20 };

static void style(const screen *on, const char *codes, FILE *out)
{
    if (on->has_colour) {
        fprintf(out, "\033[%sm", codes);
    }
}

void frame_draw_status(const snapshot *now, FILE *out)
{
    fprintf(out, "measure %s  %s / %s  tempo %.0f  rate %s",
            measure_name_at(now->score, now->position).text, clock_time_of(now->seconds).text,
            clock_time_of(smuck_score_duration(now->score)).text, now->tempo,
            decimal_rounded(now->rate, 2).text);
}

static void draw_heading(const snapshot *now, const screen *on, FILE *out)
{
    static const char *const states[] = {
        [SMUCK_STOPPED] = "stopped", [SMUCK_PLAYING] = "playing", [SMUCK_PAUSED] = "paused "};
    style(on, "1", out);
    fprintf(out, "%s  ", states[now->transport]);
    style(on, "0", out);
    frame_draw_status(now, out);
    if (now->loops) {
        fprintf(out, "  loop %s-%s", measure_name_at(now->score, now->from).text,
                measure_name_at(now->score, nextafter(now->to, 0)).text);
    }
    char title[128];
    style(on, "1", out);
    fprintf(out, "   %s",
            printable(smuck_score_get(now->score, SMUCK_SCORE_TITLE), title, sizeof title));
    style(on, "0", out);
    fputc('\n', out);
}

static int draw_part(const snapshot *now, size_t index, bool chosen, const screen *on, FILE *out)
{
    const part_state *state = &now->parts[index];
    char name[NAME_SIZE];
    printable(smuck_part_name(smuck_score_part(now->score, index)), name, sizeof name);
    if (on->has_colour) {
        fprintf(out, "\033[%s38;5;%dm", state->silenced ? "2;" : "", part_colour(index));
    }
    const int size =
        fprintf(out, "%c%zu%s%s%s%s%c", chosen ? '[' : ' ', index, *name ? " " : "", name,
                state->muted ? " (mute)" : "", state->soloed ? " (solo)" : "", chosen ? ']' : ' ');
    style(on, "0", out);
    return size;
}

/** Shows a page of the parts: the one that the chosen part is on. */
static void draw_parts(const snapshot *now, size_t chosen, const screen *on, FILE *out)
{
    const size_t to_a_page = (size_t)on->columns / (NAME_SIZE + 4) + 1;
    int used = 0;
    for (size_t i = chosen - chosen % to_a_page; i < now->part_count && used < on->columns; i++) {
        used += draw_part(now, i, i == chosen, on, out);
    }
    fputc('\n', out);
}

void frame_draw(piano_roll *roll, const snapshot *now, const key_state *keys, const char *message,
                const screen *on, FILE *out)
{
    draw_heading(now, on, out);
    if (on->rows < FIXED_ROWS) {
        return;
    }
    const int spare = on->rows - FIXED_ROWS;
    g_auto(GStrv) lines = g_strsplit(message, "\n", MAX_MESSAGE_ROWS + 1);
    const int message_rows = CLAMP((int)g_strv_length(lines) - 1, 0, spare);
    roll_draw(roll, now, on, spare - message_rows, out);
    draw_parts(now, keys->chosen_part, on, out);
    style(on, "2", out);
    fprintf(out, "%.*s", on->columns - 1, key_summary);
    style(on, "0", out);
    fputc('\n', out);
    for (int row = 0; row < message_rows; row++) {
        fprintf(out, "%s\n", lines[row]);
    }
}
