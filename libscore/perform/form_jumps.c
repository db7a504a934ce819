/* Where each D.C., D.S. and To Coda leads. */
#include "form.h"

/** More than this is no music, and each costs a search through the piece. */
enum { MAX_JUMPS = 100 };

static bool is_jump(const form_measure *measure)
{
    return measure->da_capo.present || measure->dal_segno.present;
}

static bool same_name(const form_sign *a, const form_sign *b)
{
    return a->name && b->name && strcmp(a->name, b->name) == 0;
}

/** The segno of the jump's name, or else the nearest before it. */
static int find_segno(const score_form *form, int jump)
{
    int nearest = NOWHERE;
    for (int i = jump; i >= 0; i--) {
        const form_sign *segno = &form->measures[i].segno;
        if (same_name(segno, &form->measures[jump].dal_segno)) {
            return i;
        }
        nearest = nearest == NOWHERE && segno->present ? i : nearest;
    }
    return nearest;
}

/** The start of the movement. A trio looks like one of its own, so search from the Fine back. */
static int find_capo(const score_form *form, int jump)
{
    int from = jump;
    while (from >= 0 && !form->measures[from].fine.present &&
           !form->measures[from].to_coda.present) {
        from--;
    }
    /* A Fine that an earlier jump has used counts only if no movement starts after that jump. */
    for (int i = from; i >= 0 && i < jump; i++) {
        from = is_jump(&form->measures[i]) && form->measures[i + 1].starts_movement &&
                       !form->measures[jump].terms.al_fine
                   ? NOWHERE
                   : from;
    }
    int start = from == NOWHERE ? jump : from;
    while (!form->measures[start].starts_movement) {
        start--;
    }
    return start;
}

/** The coda of the same name, or else the first after the jump that leads to `from`. */
static int find_coda(const score_form *form, int from)
{
    int first = NOWHERE;
    int after_jump = NOWHERE;
    bool jumped = is_jump(&form->measures[from]);
    for (int i = from + 1; i < form->count; i++) {
        const form_measure *measure = &form->measures[i];
        if (same_name(&measure->coda, &form->measures[from].to_coda)) {
            return i;
        }
        if (measure->coda.present) {
            first = first == NOWHERE ? i : first;
            after_jump = after_jump == NOWHERE && jumped ? i : after_jump;
        }
        jumped |= is_jump(measure);
    }
    return after_jump != NOWHERE ? after_jump : first;
}

/** With no "To Coda", the first of two coda signs is the place to leave. */
static void take_sign_as_exit(score_form *form, int jump)
{
    int way_out = NOWHERE;
    for (int i = form->measures[jump].jump_to; i <= jump; i++) {
        if (form->measures[i].to_coda.present) {
            return;
        }
        way_out = way_out == NOWHERE && form->measures[i].coda.present ? i - 1 : way_out;
    }
    if (way_out >= form->measures[jump].jump_to && find_coda(form, way_out) > jump) {
        form->measures[way_out].to_coda.present = true;
    }
}

/** An unmarked coda starts after the jump that says "al Coda". */
static int find_unmarked_coda(const score_form *form, int from)
{
    for (int i = from; i + 1 < form->count; i++) {
        if (form->measures[i].terms.al_coda) {
            return i + 1;
        }
    }
    return NOWHERE;
}

bool form_link_jumps(score_form *form)
{
    int jumps = 0;
    bool goes_back = false;
    for (int i = 0; i < form->count; i++) {
        form_measure *measure = &form->measures[i];
        jumps += is_jump(measure) || measure->to_coda.present;
        if (jumps > MAX_JUMPS) {
            return form_give_up(form, i, "there are more than the limit of 100 jumps");
        }
        if (is_jump(measure)) {
            measure->jump_to =
                measure->dal_segno.present ? find_segno(form, i) : find_capo(form, i);
            if (measure->jump_to == NOWHERE) {
                return form_give_up(form, i, "a D.S. has no segno before it");
            }
            take_sign_as_exit(form, i);
            goes_back = true;
        }
    }
    for (int i = 0; i < form->count; i++) {
        form_measure *measure = &form->measures[i];
        if (measure->to_coda.present) {
            /* With no D.C. or D.S. to wait for, it is for the second time through a repeat. */
            measure->to_coda.passes =
                goes_back || measure->to_coda.passes ? measure->to_coda.passes : pass_after(1);
            const int coda = find_coda(form, i);
            measure->coda_at = coda != NOWHERE ? coda : find_unmarked_coda(form, i);
            if (measure->coda_at == NOWHERE) {
                return form_give_up(form, i, "a To Coda has no coda after it");
            }
        }
    }
    return true;
}
