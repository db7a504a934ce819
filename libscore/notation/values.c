/* What signs are worth, where readers, writers and `perform` must agree. */
#include <score/beat_math.h>
#include <score/notation.h>

#include <string.h>

bool mark_persists(const score_mark *mark)
{
    return mark->kind == MARK_DYNAMIC ? mark->value > 0
                                      : KIND_BIT(mark->kind) & (PRINTING_KINDS | PLAYING_KINDS);
}

bool marks_set_the_same(const score_mark *a, const score_mark *b)
{
    return a->kind == b->kind && (KIND_BIT(a->kind) & PLAYING_KINDS || a->staff == b->staff) &&
           ((a->kind != MARK_PEDAL && a->kind != MARK_TUNING) || a->number == b->number);
}

bool marks_agree(const score_mark *a, const score_mark *b)
{
    return a->value == b->value && a->number == b->number &&
           ((a->kind != MARK_CLEF && a->kind != MARK_MUTE) ||
            strcmp(a->text ? a->text : "", b->text ? b->text : "") == 0);
}

score_mark mark_before_any(const score_mark *like, int program)
{
    static char mezzo_forte[] = "mf";
    static char treble[] = "G";
    score_mark mark = {like->kind, BEAT_ZERO, like->staff};
    if (mark.kind == MARK_DYNAMIC) {
        mark.value = MEZZO_FORTE;
        mark.text = mezzo_forte;
    } else if (mark.kind == MARK_CLEF) {
        mark.number = 2;
        mark.text = treble;
    } else if (mark.kind == MARK_INSTRUMENT) {
        mark.number = program;
    } else if (mark.kind != MARK_TRANSPOSITION) {
        mark.number = like->number;
    }
    return mark;
}

smuck_beat printed_length(const note_notation *notation)
{
    if (notation->type == TYPE_NONE || notation->type > TYPE_1024TH || notation->dots > 16) {
        return BEAT_INVALID;
    }
    const bool in_tuplet = notation->tuplet_actual && notation->tuplet_normal;
    const int64_t dotted = (INT64_C(2) << notation->dots) - 1;
    return smuck_beats((dotted << TYPE_QUARTER) * (in_tuplet ? notation->tuplet_normal : 1),
                       (INT64_C(1) << (notation->type + notation->dots)) *
                           (in_tuplet ? notation->tuplet_actual : 1));
}

double dynamic_level(const char *name)
{
    /* SMucKish's scale, in tenths: pppp is 1 and ffff is 10. */
    const size_t size = strlen(name);
    if (strcmp(name, "mp") == 0 || strcmp(name, "mf") == 0) {
        return name[1] == 'p' ? 0.5 : MEZZO_FORTE;
    }
    if (strcmp(name, "pf") == 0) {
        return 0.7;
    }
    if (size > 0 && strspn(name, "f") == size) {
        return (double)(size < 4 ? 6 + size : 10) / 10;
    }
    const char *soft = name + strspn(name, "sfzr");
    const size_t softs = strlen(soft);
    if (softs > 0 && strspn(soft, "p") == softs) {
        return (double)(softs < 4 ? 5 - softs : 1) / 10;
    }
    return 0;
}
