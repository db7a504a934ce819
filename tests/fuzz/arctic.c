/* The parser, and then each use of what it accepts: a run, a score, a curve and a shape. */
#include "target.h"

#include <smuck/arctic.h>
#include <smuck/smuckish.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void run_in_steps(smuck_arctic *program)
{
    smuck_arctic_run *run = smuck_arctic_run_new(program, NULL);
    for (int i = 0; i < 12 && !smuck_arctic_advance(run, i * 0.3, NULL); i++) {
        if (!isfinite(smuck_arctic_value(run, 0))) {
            abort();
        }
        smuck_arctic_set(run, "x", i % 3, NULL);
    }
    smuck_arctic_run_free(run);
}

static void play_with(smuck_arctic *program)
{
    smuck_engine *engine = smuck_engine_new(1000, NULL);
    smuck_score *score = smuck_score_from_smuckish("c4:e4|e d|s e", NULL);
    smuck_playhead *head = smuck_engine_add(engine, score);
    smuck_playhead_set_tick(head, 0.05);
    smuck_playhead_automate(head, "rate", program, NULL, NULL);
    smuck_playhead_automate(head, "in.x", program, NULL, NULL);
    smuck_playhead_shape(head, program, NULL, NULL);
    smuck_engine_render(engine, NULL, 600);
    smuck_engine_free(engine);
    smuck_score_free(score);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    char *text = strndup((const char *)bytes, size);
    smuck_error error = {0};
    smuck_arctic *program = smuck_arctic_parse(text, "fuzz", size, &error);
    free(text);
    if (program) {
        run_in_steps(program);
        play_with(program);
    }
    smuck_score *score = program ? smuck_arctic_score(program, &error) : NULL;
    const bool has_place = strncmp(error.message, "fuzz:", 5) == 0 && error.message[5] > '0';
    if (score ? smuck_score_validate(score, NULL) != SMUCK_OK : !has_place) {
        abort();
    }
    smuck_score_free(score);
    smuck_arctic_free(program);
    return 0;
}
