/*
 * A patch is read, drawn, played, edited and read back. What follows a line of "%%" is an edit: key
 * paths with their values. The patch comes as a score's would, so it can open no file.
 */
#include "target.h"

#include <orchestra/family.h>
#include <smuck/desk.h>
#include <smuck/patch.h>

#include <libxml/parser.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { RATE = 8000, FRAMES = 300 };

static void render(smuck_engine *engine)
{
    float stereo[2 * FRAMES];
    smuck_engine_render(engine, stereo, FRAMES);
    for (int i = 0; i < 2 * FRAMES; i++) {
        if (!isfinite(stereo[i])) {
            abort();
        }
    }
}

static void draw(const char *text)
{
    char *svg = smuck_patch_draw(text, NULL, NULL);
    xmlDoc *parsed =
        svg ? xmlReadMemory(svg, (int)strlen(svg), "svg", NULL, XML_PARSE_NONET) : NULL;
    if (!parsed) {
        abort();
    }
    xmlFreeDoc(parsed);
    free(svg);
}

static void play(smuck_engine *engine, smuck_desk *desk, char *edits)
{
    const smuck_ticket first = smuck_desk_note_on(desk, &(smuck_played_note){60, 0.5, 1, 0.5});
    render(engine);
    for (int count = 0; edits && count < 4; count++) {
        char *next = strstr(edits, "\n%%");
        if (next) {
            *next = '\0';
        }
        smuck_desk_set_text(desk, "patch", edits, NULL);
        smuck_desk_note_on(desk, &(smuck_played_note){127, 0, 0, INFINITY});
        smuck_desk_set(desk, count % 2 ? "bend" : "cc1", 100, NULL);
        render(engine);
        edits = next ? next + strlen("\n%%") : NULL;
    }
    smuck_desk_note_off(desk, first);
    render(engine);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    char *text = strndup((const char *)bytes, size);
    char *edits = strstr(text, "\n%%");
    if (edits) {
        *edits = '\0';
        edits += strlen("\n%%");
    }
    smuck_engine *engine = smuck_engine_new(RATE, NULL);
    const instrument_request request = {text, .from_score = true, .voices = 2, .sample_rate = RATE,
                                        .engine = engine};
    smuck_error error;
    smuck_instrument *made = text[0] == '{' ? patch_family.make(&request, &error) : NULL;
    if (made) {
        smuck_desk *desk = smuck_desk_new(engine, made);
        play(engine, desk, edits);
        char *again = smuck_desk_get_text(desk, "patch", NULL);
        draw(again);
        free(again);
    }

    smuck_engine_free(engine);
    free(text);
    return 0;
}
