#include "command.h"
#include "report.h"

#include <lua/script.h>
#include <session/main_piece.h>
#include <session/option_table.h>
#include <support/decimal.h>

#include <inttypes.h>
#include <stdio.h>

static void print_control(const smuck_event *event)
{
    static const struct {
        const char *name;
        bool has_number;
    } kinds[] = {
        [SMUCK_EVENT_CONTROLLER] = {"cc", true},
        [SMUCK_EVENT_PROGRAM] = {"program"},
        [SMUCK_EVENT_BEND] = {"bend"},
        [SMUCK_EVENT_PRESSURE] = {"pressure"},
        [SMUCK_EVENT_KEY_PRESSURE] = {"keypressure", true},
        [SMUCK_EVENT_SYSEX] = {"sysex"},
    };
    const int number = kinds[event->kind].has_number ? event->number : -1;
    const int value = event->kind == SMUCK_EVENT_SYSEX ? (int)event->size : event->value;
    printf("-1\t%s\t%d\t%d\n", kinds[event->kind].name, number, value);
}

static void print_cue(void *context, const smuck_cue *cue)
{
    (void)context;
    if (cue->note || cue->event) {
        printf("%" PRId64 "\t%zu\t", cue->sample, cue->part);
    }
    if (cue->note) {
        const bool on = cue->kind == SMUCK_CUE_ON;
        printf("%d\t%s\t%s\t%s\n", cue->voice, on ? "on" : "off",
               decimal_rounded(cue->note->pitch, 6).text,
               decimal_rounded(on ? cue->note->velocity : 0, 6).text);
    } else if (cue->event) {
        print_control(cue->event);
    }
}

static smuck_status list(smuck_session *session, const smuck_options *args, smuck_error *error)
{
    smuck_engine *engine = smuck_session_engine(session);
    main_piece self;
    if (!smuck_engine_listen(engine, print_cue, NULL)) {
        return smuck_check(error, SMUCK_ERROR_MEMORY);
    }
    if (main_piece_add(&self, session, args, error) || main_piece_check_ends(&self, error)) {
        return error->status;
    }
    puts("sample\tpart\tvoice\tevent\tpitch\tvalue");
    smuck_status status = SMUCK_OK;
    while (!status && smuck_engine_is_busy(engine) && !ferror(stdout)) {
        smuck_engine_render(engine, NULL, (size_t)smuck_engine_sample_rate(engine));
        status = main_piece_check_overrun(&self, error);
    }
    return status;
}

static smuck_status run(const smuck_options *args, smuck_error *error)
{
    smuck_session *session = script_session_open(SMUCK_SESSION_SILENT, args, &reported_log, error);
    return session ? main_piece_close(session, list(session, args, error), error) : error->status;
}

const command command_events = {
    .name = "events",
    .operands = "INPUT",
    .summary = "List what the instruments would be sent, and at which sample",
    .details = "An event is on, off, cc, program, bend, pressure, keypressure or sysex.\n"
               "For cc the pitch column is the controller, and for sysex the value is its size.\n"
               "A column that does not apply is -1.",
    .examples = "smuck events -e 'c4|q d e|h' --rate -1\n"
                "smuck events corpus/live/branching.lua --seed 1\n"
                "smuck events corpus/minuet.musicxml --from m5 --to m7 --loop=2",
    .groups = {PIECE_OPTION_GROUPS, &engine_options},
    .run = run,
};
