/* The words that start with `@`. */
#include "reading.h"
#include <smuckish/smk.h>

#include <score/beat_math.h>
#include <support/decimal.h>
#include <support/general_midi.h>

typedef struct directive directive;

/** One use of a directive. */
typedef struct {
    const directive *row;
    const char *at;
    span arguments;
    smuck_beat position;
} directive_call;

struct directive {
    const char *name;
    void (*read)(reading *in, directive_call *call);
    int arguments;
    const char *usage; /**< Its arguments, for messages. */
    int which;         /**< The field, setting or kind of event that it is about. */
    bool timed;        /**< It may be delayed, as in `@bpm+2`. */
};

static void fail_usage(reading *in, const directive_call *call, const char *at)
{
    text_fail(in->text, at, SMUCK_ERROR_INPUT, "@%s takes %s", call->row->name, call->row->usage);
}

static int take_integer(reading *in, directive_call *call, int least, int most)
{
    const span word = span_take_word(&call->arguments);
    long number = 0;
    if (!decimal_parse_integer(span_excerpt(word).text, least, most, &number)) {
        fail_usage(in, call, word.start);
    }
    return (int)number;
}

static void read_version(reading *in, directive_call *call)
{
    if (take_integer(in, call, 1, INT32_MAX) > SMK_VERSION) {
        text_fail(in->text, call->at, SMUCK_ERROR_INPUT,
                  "this smuck reads up to version %d; use a newer one", SMK_VERSION);
    }
}

static void read_field(reading *in, directive_call *call)
{
    text_check(in->text, call->at,
               span_assign(&in->score->fields[call->row->which], call->arguments));
}

static void check_unrepeated(reading *in, const directive_call *call)
{
    if (in->walk.depth > 0) {
        text_fail(in->text, call->at, SMUCK_ERROR_INPUT,
                  "@%s cannot stand inside brackets; close them before it", call->row->name);
    }
}

static void read_part(reading *in, directive_call *call)
{
    check_unrepeated(in, call);
    if (!reading_start_part(in, call->at)) {
        text_check(in->text, call->at, span_assign(&in->draft.part->name, call->arguments));
    }
}

static void read_voice(reading *in, directive_call *call)
{
    check_unrepeated(in, call);
    reading_start_voice(in, call->at, in->draft.notes.count > 0 ? in->voice.number + 1 : 0);
}

bool smk_take_sound(int *settings, const char *instrument)
{
    if (strncmp(instrument, "gm:", 3) != 0) {
        return true;
    }
    const char *sound = instrument + 3;
    long program = general_midi_program(sound);
    if (program >= 0 || decimal_parse_integer(sound, 0, 127, &program)) {
        settings[SMUCK_PART_PROGRAM] = (int)program;
        return true;
    }
    settings[SMUCK_PART_PERCUSSION] |= names_match(sound, "drums");
    return names_match(sound, "drums");
}

static void read_instrument(reading *in, directive_call *call)
{
    if (span_is_empty(call->arguments)) {
        fail_usage(in, call, call->arguments.start);
    }
    smuck_part *part = in->draft.part;
    text_check(in->text, call->at, span_assign(&part->instrument, call->arguments));
    if (smk_take_sound(part->settings, smuck_part_instrument(part))) {
        return;
    }
    const char *sound = part->instrument + strlen("gm:");
    name_search search = {.typed = sound};
    general_midi_offer_names(&search);
    text_fail(in->text, call->arguments.start, SMUCK_ERROR_INPUT,
              "'%.60s' is no General MIDI sound; try gm:%s", sound,
              search.best ? search.best : "violin, or a number from 0 to 127");
}

static void read_setting(reading *in, directive_call *call)
{
    const char *at = call->arguments.start;
    const int value = call->row->arguments > 0 ? take_integer(in, call, 0, INT32_MAX) : 1;
    if (smuck_part_set(in->draft.part, (smuck_part_setting)call->row->which, value)) {
        fail_usage(in, call, at);
    }
}

static void read_event(reading *in, directive_call *call)
{
    smuck_event event = {.kind = (smuck_event_kind)call->row->which};
    const bool bends = event.kind == SMUCK_EVENT_BEND;
    event.number = call->row->arguments == 2 ? take_integer(in, call, 0, 127) : 0;
    event.value = take_integer(in, call, bends ? -8192 : 0, bends ? 8191 : 127);
    if (event.kind == SMUCK_EVENT_PROGRAM && call->position.numerator == 0 &&
        in->draft.events.count == 0) {
        smuck_part_set(in->draft.part, SMUCK_PART_PROGRAM, event.value);
    } else {
        reading_add_sign(in, call->at, &in->draft.events,
                         (timed_sign){call->position, .event = event});
    }
}

static void read_bpm(reading *in, directive_call *call)
{
    double bpm = 0;
    if (!decimal_parse(span_excerpt(call->arguments).text, &bpm) || bpm < 0.001 || bpm > 1e8) {
        fail_usage(in, call, call->arguments.start);
    }
    reading_add_sign(in, call->at, &in->tempi, (timed_sign){call->position, .bpm = bpm});
}

static void read_meter(reading *in, directive_call *call)
{
    span rest = call->arguments;
    smuck_meter meter = {0};
    if (!span_is(rest, "none")) {
        const int64_t count = span_take_count(&rest);
        const int64_t unit = span_take(&rest, "/") ? span_take_count(&rest) : 0;
        if (count < 1 || count > INT32_MAX || unit < 1 || unit > INT32_MAX ||
            !span_is_empty(rest)) {
            fail_usage(in, call, call->arguments.start);
        }
        meter = (smuck_meter){(int)count, (int)unit};
    }
    reading_add_sign(in, call->at, &in->draft.meters, (timed_sign){call->position, .meter = meter});
}

static const directive directives[] = {
    {"version", read_version, 1, "a whole number, as in @version 1"},
    {"title", read_field, WHOLE_LINE, "text", SMUCK_SCORE_TITLE},
    {"composer", read_field, WHOLE_LINE, "text", SMUCK_SCORE_COMPOSER},
    {"rights", read_field, WHOLE_LINE, "text", SMUCK_SCORE_RIGHTS},
    {"text", read_field, WHOLE_LINE, "text", SMUCK_SCORE_TEXT},
    {"bpm", read_bpm, 1, "quarter notes a minute, as in @bpm 96 or @bpm 72.5", .timed = true},
    {"meter", read_meter, 1, "a time signature, as in @meter 3/4, or none"},
    {"part", read_part, WHOLE_LINE, "a name"},
    {"voice", read_voice, 0, "nothing"},
    {"instrument", read_instrument, WHOLE_LINE, "a sound, as in @instrument gm:violin"},
    {"percussion", read_setting, 0, "nothing", SMUCK_PART_PERCUSSION},
    {"bank", read_setting, 1, "a number from 0 to 16383", SMUCK_PART_BANK},
    {"channel", read_setting, 1, "a number from 0 to 15", SMUCK_PART_CHANNEL},
    {"volume", read_setting, 1, "a number from 0 to 127", SMUCK_PART_VOLUME},
    {"pan", read_setting, 1, "a number from 0 (left) to 127 (right)", SMUCK_PART_PAN},
    {"program", read_event, 1, "a number from 0 to 127", SMUCK_EVENT_PROGRAM, true},
    {"cc", read_event, 2, "a controller and a value, each from 0 to 127", SMUCK_EVENT_CONTROLLER,
     true},
    {"bend", read_event, 1, "a number from -8192 to 8191", SMUCK_EVENT_BEND, true},
    {"pressure", read_event, 1, "a number from 0 to 127", SMUCK_EVENT_PRESSURE, true},
    {"keypressure", read_event, 2, "a key and a value, each from 0 to 127",
     SMUCK_EVENT_KEY_PRESSURE, true},
};

static const directive *find_directive(span name)
{
    for (size_t i = 0; i < COUNT_OF(directives); i++) {
        if (span_is(name, directives[i].name)) {
            return &directives[i];
        }
    }
    return NULL;
}

int directive_arguments(span name)
{
    const directive *row = find_directive(name);
    return row ? row->arguments : WHOLE_LINE;
}

bool directive_starts_voice(span chars)
{
    const span word = span_take_word(&chars);
    return span_is(word, "@part") || span_is(word, "@voice");
}

static smuck_status fail_unknown(reading *in, const char *at, span name)
{
    const excerpt typed = span_excerpt(name);
    name_search search = {.typed = typed.text};
    for (size_t i = 0; i < COUNT_OF(directives); i++) {
        name_search_offer(&search, directives[i].name);
    }
    if (search.best) {
        return text_fail(in->text, at, SMUCK_ERROR_INPUT, "unknown '@%s'; did you mean '@%s'?",
                         typed.text, search.best);
    }
    return text_fail(
        in->text, at, SMUCK_ERROR_INPUT,
        "unknown '@%s'; the usual ones are @title, @bpm, @meter, @part and @instrument",
        typed.text);
}

smuck_status read_directive(reading *in, span chars)
{
    const char *at = chars.start;
    span delay = span_take_word(&chars);
    span_take(&delay, "@");
    const span name = span_take_until(&delay, '+');
    directive_call call = {find_directive(name), at, span_trimmed(chars), in->voice.position};
    if (!call.row) {
        return fail_unknown(in, at, name);
    }
    if (span_take(&delay, "+")) {
        rhythm value;
        if (!call.row->timed || !rhythm_parse(delay, &value) || value.tied) {
            return text_fail(
                in->text, delay.start, SMUCK_ERROR_INPUT,
                "only a tempo or a control can be delayed, by beats, as in @bpm+1.5 90");
        }
        call.position = smuck_beat_add(call.position, value.step);
        if (!smuck_beat_is_valid(call.position)) {
            return text_check(in->text, delay.start, SMUCK_ERROR_OVERFLOW);
        }
    }
    call.row->read(in, &call);
    return in->text->status;
}
