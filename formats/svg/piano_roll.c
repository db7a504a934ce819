#include <formats/formats.h>

#include <score/beat_math.h>
#include <score/nodes.h>
#include <support/decimal.h>
#include <support/general_midi.h>

#include <math.h>

/* Sizes in pixels. */
enum {
    MARGIN = 16,
    KEYBOARD_WIDTH = 34,
    ROW_HEIGHT = 8,
    LINE_HEIGHT = 20,
    LETTER_WIDTH = 7,
    LABEL_SPACING = 36,
    BARLINE_SPACING = 4,
    DEFAULT_WIDTH = 1100,
    MAX_WIDTH = 30000, /* Renderers refuse pictures of more than 32,767. */
    MIN_BEAT_WIDTH = 16,
};

enum { MAX_NAME_LETTERS = 40, MAX_TITLE_LETTERS = 110 };

/* The palette of Okabe and Ito, which stays distinct to the colour-blind. */
static const char *const colours[] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                      "#e69f00", "#56b4e9", "#333333", "#a69b00"};

typedef struct {
    const smuck_score *score;
    score_sink *sink;
    int lowest; /**< Keys. */
    int highest;
    double beats;
    double width; /**< Of the roll itself. */
    double top;
} roll;

static decimal pixels(double value)
{
    return decimal_rounded(value, 2);
}

static double x_of(const roll *picture, double beat)
{
    return MARGIN + KEYBOARD_WIDTH + beat / picture->beats * picture->width;
}

/** The top of the row for `pitch`. */
static double y_of(const roll *picture, double pitch)
{
    return picture->top + (picture->highest - pitch) * ROW_HEIGHT;
}

/** Starts a rectangle, and leaves its tag open for more attributes. */
static void open_box(score_sink *sink, double x, double y, double width, double height)
{
    sink_format(sink, "<rect x=\"%s\" y=\"%s\" width=\"%s\" height=\"%s\"", pixels(x).text,
                pixels(y).text, pixels(width).text, pixels(height).text);
}

static void open_text(score_sink *sink, double x, double y, const char *attributes)
{
    sink_format(sink, "<text x=\"%s\" y=\"%s\"%s>", pixels(x).text, pixels(y).text, attributes);
}

static void measure_up(roll *picture)
{
    double lowest = INFINITY;
    double highest = -INFINITY;
    picture->beats = smuck_beat_to_double(smuck_score_length(picture->score));
    SCORE_EACH_NOTE (note, picture->score) {
        if (!note->rest) {
            const smuck_beat end = smuck_beat_add(smuck_note_position(note), note->length);
            picture->beats = fmax(picture->beats, smuck_beat_to_double(end));
            lowest = fmin(lowest, note->pitch);
            highest = fmax(highest, note->pitch);
        }
    }
    /* Whole octaves, so that there is always a C to read from. */
    picture->lowest = lowest <= highest ? (int)lowest / 12 * 12 : 60;
    picture->highest = lowest <= highest ? (int)fmax(ceil(highest) + 1, picture->lowest + 12) : 72;
    picture->beats = picture->beats > 0 ? picture->beats : 1;
    picture->width = fmin(fmax(picture->beats * MIN_BEAT_WIDTH, DEFAULT_WIDTH), MAX_WIDTH);
}

/** Draws the title and a key to the colours, and returns the height that they take. */
static double draw_heading(const smuck_score *score, score_sink *sink)
{
    double y = MARGIN;
    if (score->fields[SMUCK_SCORE_TITLE]) {
        open_text(sink, MARGIN, y + 14, " font-size=\"17\" font-weight=\"bold\"");
        sink_xml_text(sink, score->fields[SMUCK_SCORE_TITLE], MAX_TITLE_LETTERS);
        sink_text(sink, "</text>\n");
        y += LINE_HEIGHT + 6;
    }
    double x = MARGIN;
    for (size_t i = 0; i < score->parts.count; i++) {
        const smuck_part *part = score->parts.items[i];
        if (x > DEFAULT_WIDTH - MAX_NAME_LETTERS * LETTER_WIDTH) {
            x = MARGIN;
            y += LINE_HEIGHT;
        }
        open_box(sink, x, y + 2, 10, 10);
        sink_format(sink, " fill=\"%s\"/>", colours[i % COUNT_OF(colours)]);
        open_text(sink, x + 15, y + 11, "");
        const char *sound = part->settings[SMUCK_PART_PERCUSSION]
                                ? "Percussion"
                                : general_midi_name(part->settings[SMUCK_PART_PROGRAM]);
        const size_t letters =
            sink_xml_text(sink, part->name ? part->name : sound, MAX_NAME_LETTERS);
        sink_text(sink, "</text>\n");
        x += (double)letters * LETTER_WIDTH + 32;
    }
    return y + LINE_HEIGHT;
}

static void draw_keys(const roll *picture)
{
    static const bool is_black[12] = {[1] = true, [3] = true, [6] = true, [8] = true, [10] = true};
    score_sink *sink = picture->sink;
    sink_text(sink, "<g fill=\"#f1f1f1\">\n");
    for (int key = picture->lowest; key <= picture->highest; key++) {
        const double y = y_of(picture, key);
        if (is_black[key % 12]) {
            open_box(sink, x_of(picture, 0), y, picture->width, ROW_HEIGHT);
            sink_text(sink, "/>\n");
        } else if (key % 12 == 0) {
            open_box(sink, MARGIN, y + ROW_HEIGHT, KEYBOARD_WIDTH + picture->width, 0.6);
            sink_text(sink, " fill=\"#bbb\"/>");
            open_text(sink, MARGIN, y + ROW_HEIGHT - 2, " fill=\"#555\"");
            sink_format(sink, "C%d</text>\n", key / 12 - 1);
        }
    }
    sink_text(sink, "</g>\n");
}

static void draw_barlines(const roll *picture, const smuck_part *part)
{
    score_sink *sink = picture->sink;
    const double height = y_of(picture, picture->lowest - 1) - picture->top;
    double last_line = -INFINITY;
    double last_label = -INFINITY;
    sink_text(sink, "<g fill=\"#555\" font-size=\"10\">\n");
    EACH_CHILD (measure, part->measures) {
        const double x = x_of(picture, smuck_beat_to_double(measure->onset));
        if (x - last_line >= BARLINE_SPACING) {
            open_box(sink, x, picture->top, 0.6, height);
            sink_text(sink, " fill=\"#bbb\"/>\n");
            last_line = x;
        }
        if (x - last_label >= LABEL_SPACING && x == last_line) {
            open_text(sink, x, picture->top - 4, "");
            if (measure->label) {
                sink_xml_text(sink, measure->label, LABEL_SPACING / LETTER_WIDTH);
            } else {
                sink_integer(sink, (int64_t)measure->origin + 1);
            }
            sink_text(sink, "</text>\n");
            last_label = x;
        }
    }
    sink_text(sink, "</g>\n");
}

static void draw_note(const roll *picture, const smuck_note *note)
{
    score_sink *sink = picture->sink;
    const double onset = smuck_beat_to_double(smuck_note_position(note));
    const double x = x_of(picture, onset);
    const double width = x_of(picture, onset + smuck_beat_to_double(note->length)) - x;
    /* A sliver is left open, so that repeated notes can be told from a long one. */
    open_box(sink, x, y_of(picture, note->pitch) + 0.5, fmax(width - 0.75, 1), ROW_HEIGHT - 1);
    char name[SMUCK_PITCH_NAME_SIZE];
    sink_format(sink, " rx=\"1.5\" fill-opacity=\"%s\"><title>%s at beat %s",
                pixels(0.3 + 0.7 * note->velocity).text,
                smuck_spelling_name(smuck_note_spelling(note), name),
                decimal_rounded(onset, 3).text);
    if (smuck_note_text(note)[0]) {
        sink_text(sink, ": ");
        sink_xml_text(sink, smuck_note_text(note), MAX_TITLE_LETTERS);
    }
    sink_text(sink, "</title></rect>\n");
}

static void draw_part(const roll *picture, const smuck_part *part, size_t index)
{
    sink_format(picture->sink, "<g class=\"part\" id=\"part-%zu\" fill=\"%s\">\n", index,
                colours[index % COUNT_OF(colours)]);
    PART_EACH_NOTE (note, part) {
        if (!note->rest) {
            draw_note(picture, note);
        }
    }
    sink_text(picture->sink, "</g>\n");
}

smuck_status piano_roll_write(const smuck_score *score, score_sink *sink, smuck_error *error)
{
    roll picture = {.score = score, .sink = sink};
    measure_up(&picture);
    score_sink heading = {0};
    picture.top = draw_heading(score, &heading) + LINE_HEIGHT;
    const decimal width = pixels(ceil(x_of(&picture, picture.beats)) + MARGIN);
    const decimal height = pixels(y_of(&picture, picture.lowest - 1) + MARGIN);
    sink_format(sink,
                "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%s\" height=\"%s\" "
                "viewBox=\"0 0 %s %s\" font-family=\"sans-serif\" font-size=\"12\">\n"
                "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n",
                width.text, height.text, width.text, height.text);
    sink_bytes(sink, heading.bytes.items, heading.bytes.count);
    const bool is_whole = !heading.out_of_memory;
    sink_free(&heading);
    draw_keys(&picture);
    EACH_CHILD (part, score->parts) {
        if (beat_equal(smuck_part_length(part), smuck_score_length(score))) {
            draw_barlines(&picture, part);
            break;
        }
    }
    ARRAY_EACH (part, score->parts) {
        draw_part(&picture, *part, (size_t)(part - score->parts.items));
    }
    sink_text(sink, "</svg>\n");
    return smuck_check(error, is_whole ? SMUCK_OK : SMUCK_ERROR_MEMORY);
}
