#include "sketch.h"

#include "scratch.h"

#include <formats/formats.h>
#include <score/beat_math.h>
#include <score/nodes.h>
#include <score/notation_names.h>
#include <support/decimal.h>

#include <glib.h>

static const char *finish_text(GString *text)
{
    const char *kept = scratch_format("%s", text->str);
    g_string_free(text, true);
    return kept;
}

/** The text from `start` up to any of `ends`. */
static const char *up_to(const char *start, const char *ends)
{
    return scratch_format("%.*s", (int)strcspn(start, ends), start);
}

static void write_sign(GString *xml, const char *name)
{
    const sign_name *row = sign_names;
    while (row->sign && strcmp(row->element, name) != 0) {
        row++;
    }
    if (row->group) {
        g_string_append_printf(xml, "<%s><%s/></%s>", row->group, name, row->group);
    } else {
        g_string_append_printf(xml, "<%s/>", name);
    }
}

static void write_note(GString *xml, const char *word)
{
    const char *plain = up_to(word, "{");
    const char *prefix = up_to(plain, "ABCDEFGr");
    const char *name = up_to(plain + strlen(prefix), ":~()!");
    smuck_spelling pitch;
    g_string_append_printf(xml, "<note>%s%s",
                           strchr(prefix, '/')   ? "<grace slash='yes'/>"
                           : strchr(prefix, '^') ? "<grace/>"
                                                 : "",
                           strchr(prefix, '+') ? "<chord/>" : "");
    if (smuck_spelling_parse(name, &pitch)) {
        g_string_append_printf(xml,
                               "<pitch><step>%c</step><alter>%d</alter><octave>%d</octave></pitch>",
                               name[0], (int)pitch.alteration, pitch.octave);
    } else {
        require(strcmp(name, "r") == 0, "'%s' is no note", word);
        g_string_append(xml, "<rest/>");
    }
    const char *beats = strchr(plain, ':');
    g_string_append_printf(xml, "<duration>%s</duration>%s%s%s<notations>%s%s",
                           beats ? up_to(beats + 1, "~()!") : "1",
                           strchr(prefix, '~') ? "<tie type='stop'/>" : "",
                           strchr(plain + strlen(prefix), '~') ? "<tie type='start'/>" : "",
                           strchr(word, '{') ? up_to(strchr(word, '{') + 1, "}") : "",
                           strchr(plain, ')') ? "<slur type='stop'/>" : "",
                           strchr(plain, '(') ? "<slur type='start'/>" : "");
    for (const char *sign = strchr(plain, '!'); sign; sign = strchr(sign + 1, '!')) {
        write_sign(xml, up_to(sign + 1, "!"));
    }
    g_string_append(xml, "</notations></note>");
}

static void write_direction(GString *xml, const char *type)
{
    g_string_append_printf(xml, "<direction><direction-type>%s</direction-type></direction>", type);
}

typedef struct {
    GString *xml;
    int parts;
    int measures;
    bool in_measure;
} sketcher;

static void set_in_measure(sketcher *out, bool wanted)
{
    if (wanted && !out->in_measure) {
        out->measures++;
        g_string_append_printf(
            out->xml, "<measure number='%d'>%s", out->measures,
            out->measures == 1 ? "<attributes><divisions>1</divisions></attributes>" : "");
    }
    g_string_append(out->xml, !wanted && out->in_measure ? "</measure>\n" : "");
    out->in_measure = wanted;
}

/** False if `word` is no barline. */
static bool write_barline(sketcher *out, const char *word)
{
    if (word[0] == ':') {
        g_string_append_printf(
            out->xml, "<barline><repeat direction='backward' times='%s'/></barline>", word + 2);
    } else if (strcmp(word, "|.") == 0) {
        g_string_append(out->xml, "<barline><bar-style>light-heavy</bar-style></barline>");
    } else if (word[0] != '|' && word[0] != '&') {
        return false;
    }
    set_in_measure(out, false);
    if (strcmp(word, "|:") == 0) {
        set_in_measure(out, true);
        g_string_append(out->xml,
                        "<barline location='left'><repeat direction='forward'/></barline>");
    } else if (word[0] == '&') {
        out->measures = 0;
        g_string_append_printf(out->xml, "</part><part id='P%d'>", ++out->parts);
    }
    return true;
}

static void write_word(GString *xml, const char *word)
{
    if (word[0] == '{') {
        g_string_append(xml, up_to(word + 1, "}"));
    } else if (word[0] == '\'') {
        write_direction(xml, scratch_format("<words>%s</words>", up_to(word + 1, "'")));
    } else if (word[0] == '=') {
        g_string_append_printf(xml, "<sound tempo='%s'/>", word + 1);
    } else if (word[0] == '-') {
        g_string_append_printf(xml, "<backup><duration>%s</duration></backup>", word + 1);
    } else if (word[0] == '[' || word[0] == ']') {
        g_string_append_printf(
            xml, "<barline location='%s'><ending number='%s' type='%s'/></barline>",
            word[0] == '[' ? "left" : "right", word + 1, word[0] == '[' ? "start" : "stop");
    } else if (strchr("<>/", word[0])) {
        const char *type = word[0] == '<' ? "crescendo" : word[0] == '>' ? "diminuendo" : "stop";
        write_direction(xml, scratch_format("<wedge type='%s'/>", type));
    } else if (strchr("pmfs", word[0])) {
        write_direction(xml, scratch_format("<dynamics><%s/></dynamics>", word));
    } else {
        write_note(xml, word);
    }
}

static size_t word_size(const char *word)
{
    const size_t plain = strcspn(word, " {");
    return word[0] == '\''      ? strcspn(word + 1, "'") + 2
           : word[plain] == '{' ? strcspn(word, "}") + 1
                                : plain;
}

const char *sketch_xml(const char *listed, const char *sketch)
{
    sketcher out = {g_string_new("<part id='P1'>"), .parts = 1};
    for (const char *at = sketch; *at; at += strspn(at, " ")) {
        const char *word = scratch_format("%.*s", (int)word_size(at), at);
        if (!write_barline(&out, word)) {
            set_in_measure(&out, true);
            write_word(out.xml, word);
        }
        at += strlen(word);
    }
    set_in_measure(&out, false);
    GString *head = g_string_new("<score-partwise version='4.0'><part-list>");
    for (int part = 1; part <= out.parts; part++) {
        g_string_append_printf(head, "<score-part id='P%d'>%s</score-part>", part,
                               part == 1 ? listed : "");
    }
    return scratch_format("%s</part-list>\n%s</part></score-partwise>", finish_text(head),
                          finish_text(out.xml));
}

static ARRAY(smuck_score *) kept_scores;

__attribute__((destructor)) static void free_scores(void)
{
    ARRAY_EACH (score, kept_scores) {
        smuck_score_free(*score);
    }
    ARRAY_FREE(kept_scores);
}

static const smuck_score *keep(smuck_score *score)
{
    require(ARRAY_PUSH(kept_scores, score), "out of memory");
    return score;
}

static void add_warning(void *context, const char *message)
{
    reading *result = context;
    result->warnings = scratch_format("%s%s\n", result->warnings, message);
}

reading read_bytes(const void *bytes, size_t size)
{
    reading result = {.warnings = ""};
    const smuck_warnings warnings = {add_warning, &result};
    const score_source source = {"test.xml", bytes, size, &warnings};
    require(musicxml_sniff(&source), "not taken for MusicXML");
    result.score = keep(musicxml_read(&source, &result.error));
    return result;
}

reading read_text(const char *xml)
{
    return read_bytes(xml, strlen(xml));
}

reading perform_reading(reading written, unsigned flags)
{
    require(written.score, "%s", written.error.message);
    reading result = {.warnings = written.warnings};
    const smuck_warnings warnings = {add_warning, &result};
    result.score = keep(smuck_score_perform(written.score, flags, &warnings, &result.error));
    return result;
}

static const smuck_score *score_of(reading result)
{
    require(result.score, "%s", result.error.message);
    return result.score;
}

const smuck_score *written_sketch(const char *sketch)
{
    return score_of(read_text(sketch_xml("", sketch)));
}

const smuck_score *played_sketch(const char *sketch)
{
    return score_of(perform_reading(read_text(sketch_xml("", sketch)), 0));
}

static int compare_notes(const void *a, const void *b)
{
    const smuck_note *first = *(const smuck_note *const *)a;
    const smuck_note *second = *(const smuck_note *const *)b;
    const int by_time = smuck_beat_compare(smuck_note_position(first), smuck_note_position(second));
    return by_time ? by_time : (first->pitch > second->pitch) - (first->pitch < second->pitch);
}

static const char *list_notes(const smuck_score *score, const char *joint,
                              const char *(*describe)(const smuck_note *note))
{
    require(score, "there is no score");
    ARRAY(const smuck_note *) notes = {0};
    ARRAY_EACH (part, score->parts) {
        ARRAY_EACH (measure, (*part)->measures) {
            ARRAY_EACH (note, (*measure)->notes) {
                require((*note)->rest || ARRAY_PUSH(notes, *note), "out of memory");
            }
        }
    }
    ARRAY_SORT(notes, compare_notes);
    GString *text = g_string_new("");
    ARRAY_EACH (note, notes) {
        g_string_append_printf(text, "%s%s", text->len ? joint : "", describe(*note));
    }
    ARRAY_FREE(notes);
    return finish_text(text);
}

static const char *beats_text(smuck_beat beat)
{
    return scratch_format("%s", decimal_rounded(smuck_beat_to_double(beat), 5).text);
}

static const char *describe_pitch(const smuck_note *note)
{
    char name[SMUCK_PITCH_NAME_SIZE];
    return scratch_format("%s", note->notation.unpitched
                                    ? decimal_rounded(note->pitch, 0).text
                                    : smuck_spelling_name(smuck_note_spelling(note), name));
}

static const char *describe_note(const smuck_note *note)
{
    return scratch_format("%s %s %s", describe_pitch(note), beats_text(smuck_note_position(note)),
                          beats_text(note->length));
}

static const char *describe_velocity(const smuck_note *note)
{
    return scratch_format("%s", decimal_rounded(note->velocity, 3).text);
}

static const char *describe_text(const smuck_note *note)
{
    return smuck_note_text(note)[0] ? smuck_note_text(note) : "-";
}

const char *notes_of(const smuck_score *score)
{
    return list_notes(score, ", ", describe_note);
}

const char *pitches_of(const smuck_score *score)
{
    return list_notes(score, " ", describe_pitch);
}

const char *velocities_of(const smuck_score *score)
{
    return list_notes(score, " ", describe_velocity);
}

const char *texts_of(const smuck_score *score)
{
    return list_notes(score, " ", describe_text);
}

const char *events_of(const smuck_score *score)
{
    GString *text = g_string_new("");
    ARRAY_EACH (measure, smuck_score_part(score, 0)->measures) {
        ARRAY_EACH (event, (*measure)->events) {
            g_string_append_printf(
                text, "%s%s %s %d", text->len ? ", " : "",
                event->kind == SMUCK_EVENT_PROGRAM ? "program"
                                                   : scratch_format("cc%d", event->number),
                beats_text(smuck_beat_add((*measure)->onset, event->onset)), event->value);
        }
    }
    return finish_text(text);
}

const char *order_of(const smuck_score *score)
{
    require(score, "there is no score");
    GString *text = g_string_new("");
    ARRAY_EACH (measure, smuck_score_part(score, 0)->measures) {
        g_string_append_printf(text, "%s%zu", text->len ? " " : "", smuck_measure_origin(*measure));
    }
    return finish_text(text);
}
