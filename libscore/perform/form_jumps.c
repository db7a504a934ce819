/* Where each D.C., D.S. and To Coda leads within its movement, and where a da capo ends. */
#include "form.h"

/** More than this is no music, and each costs a search through the movement. */
enum { MAX_JUMPS = 100 };

typedef struct {
    score_form *form;
    form_measure *measures; /**< Those of the whole form. */
    int start;
    int end;
} movement;

static bool same_name(const form_sign *a, const form_sign *b)
{
    return a->holds && a->name && b->name && strcmp(a->name, b->name) == 0;
}

/** The segno of the jump's name, or else the nearest before it. */
static int find_segno(const movement *in, int jump)
{
    int nearest = NOWHERE;
    for (int i = jump; i >= in->start; i--) {
        const form_sign *segno = &in->measures[i].segno;
        if (same_name(segno, &in->measures[jump].dal_segno)) {
            return i;
        }
        nearest = nearest == NOWHERE && segno->holds ? i : nearest;
    }
    return nearest;
}

/** The last measure from `from` on, and before the jump, with an exit among `terms`. */
static int find_exit(const movement *in, int from, int jump, unsigned terms)
{
    for (int i = jump - 1; i >= from; i--) {
        if ((in->measures[i].fine.holds && terms_heed(terms, AL_FINE)) ||
            (in->measures[i].to_coda.holds && terms_heed(terms, AL_CODA))) {
            return i;
        }
    }
    return NOWHERE;
}

/** Whether the meter changes at a double barline or a repeat sign before the measure `index`. */
static bool starts_meter(const movement *in, int index)
{
    const smuck_meter now = in->form->guide->measures.items[index]->meter;
    const smuck_meter before = in->form->guide->measures.items[index - 1]->meter;
    return (in->measures[index].opens_repeat || ends_passage(&in->measures[index - 1])) &&
           (now.count != before.count || now.unit != before.unit);
}

/** The start of what the D.C. names, of the section that has its exit, or of the movement. */
static int find_capo(const movement *in, int jump)
{
    const unsigned terms = in->measures[jump].terms;
    const int way_out = find_exit(in, in->start, jump, terms);
    const bool is_named = terms & (NAMES_DANCE | NAMES_TRIO);
    bool before_trio = false;
    int by_meter = NOWHERE; /* A minuet with no title starts where its meter does. */
    int i = jump;
    for (; i > in->start; i--) {
        const form_measure *measure = &in->measures[i];
        const bool is_trio = measure->heading == HEADING_TRIO;
        const bool starts_piece =
            measure->starts_section ||
            (measure[-1].da_capo.holds && measure[-1].closing.repeat && !measure[-1].closes_ending);
        if ((measure->heading == HEADING_DANCE && terms & NAMES_DANCE) ||
            (is_trio && terms & NAMES_TRIO) || (starts_piece && i <= way_out && !is_named)) {
            break;
        }
        before_trio |= is_trio || (i <= way_out && terms & NAMES_DANCE);
        by_meter =
            by_meter == NOWHERE && before_trio && !is_trio && starts_meter(in, i) ? i : by_meter;
    }
    return by_meter == NOWHERE || in->measures[i].heading == HEADING_DANCE ? i : by_meter;
}

/** The coda of the same name, or the first after the jump, or what follows "al Coda", or any. */
static int find_coda(const movement *in, int from)
{
    int first = NOWHERE;
    int after_jump = NOWHERE;
    int unmarked = NOWHERE;
    bool jumped = false;
    for (int i = from + 1; i < in->end; i++) {
        const form_measure *measure = &in->measures[i];
        if (same_name(&measure->coda, &in->measures[from].to_coda)) {
            return i;
        }
        jumped |= has_jump(&measure[-1]);
        unmarked = unmarked == NOWHERE && measure[-1].terms & AL_CODA ? i : unmarked;
        if (measure->coda.holds) {
            first = first == NOWHERE ? i : first;
            after_jump = after_jump == NOWHERE && jumped ? i : after_jump;
        }
    }
    return after_jump != NOWHERE ? after_jump : unmarked != NOWHERE ? unmarked : first;
}

static void link_to_coda(const movement *in, int from)
{
    form_measure *measure = &in->measures[from];
    measure->coda_at = find_coda(in, from);
    if (measure->coda_at == NOWHERE) {
        form_pass_over(in->form, from, &measure->to_coda, "a To Coda has no coda after it");
    } else {
        measure->to_coda.holds = in->measures[measure->coda_at].coda.used = true;
    }
}

/** With no "To Coda", the first of two coda signs is the place to leave. */
static void take_sign_as_exit(const movement *in, int jump)
{
    const form_measure *measure = &in->measures[jump];
    if (!terms_heed(measure->terms, AL_CODA) ||
        find_exit(in, measure->jump_to, jump, AL_CODA) != NOWHERE) {
        return;
    }
    for (int i = measure->jump_to; i <= jump; i++) {
        form_sign *sign = &in->measures[i].coda;
        const int way_out = sign->late ? i : i - 1;
        if (sign->holds && way_out >= measure->jump_to) {
            if (find_coda(in, way_out) > jump) {
                sign->used = true;
                link_to_coda(in, way_out);
            }
            return;
        }
    }
}

/** How surely a da capo with these `terms` and no Fine ends before the measure `index`. */
static int likelihood_of_end(const movement *in, int index, unsigned terms)
{
    const form_measure *measure = &in->measures[index];
    const bool changes_key = terms & NAMES_DANCE && ends_passage(&measure[-1]) &&
                             measure_has_mark(in->form->guide->measures.items[index], MARK_KEY);
    return measure->heading == HEADING_TRIO                 ? 4
           : measure->starts_section                        ? 3
           : measure[-1].closing.fermata && terms & AL_FINE ? 2
                                                            : changes_key;
}

/** Where the trio starts. With no sign of it, the dance has two strains and leaves it one. */
static int find_implied_end(const movement *in, int jump)
{
    const form_measure *measure = &in->measures[jump];
    int end = NOWHERE;
    int best = 0;
    int strains = measure->terms & NAMES_DANCE ? 2 : 0;
    for (int i = measure->jump_to + 1; i <= jump; i++) {
        const form_measure *before = &in->measures[i - 1];
        const int likelihood = likelihood_of_end(in, i, measure->terms);
        const bool ends_strain =
            ends_passage(before) && (before->closing.repeat || before->first_ending == NOWHERE);
        if (likelihood > best) {
            best = likelihood;
            end = i;
        } else if (best == 0 && ends_strain && before->next <= jump && strains-- > 0) {
            end = before->next;
        }
    }
    return end;
}

/** Settles where the music that a jump plays again ends. */
static void link_end(const movement *in, int jump)
{
    form_measure *measure = &in->measures[jump];
    const int segno =
        measure->terms & AL_SEGNO && !measure->dal_segno.holds ? find_segno(in, jump) : NOWHERE;
    const int end = segno == NOWHERE ? NOWHERE : segno + in->measures[segno].segno.late;
    /* "D.C. al segno" plays up to the sign. In old scores, which have a Fine, it starts there. */
    if (end > measure->jump_to && find_exit(in, end, jump, AL_FINE) == NOWHERE) {
        measure->jump_ends_at = end;
        return;
    }
    measure->jump_to = segno > measure->jump_to ? segno : measure->jump_to;
    take_sign_as_exit(in, jump);
    /* If the exit that it names is missing, the other kind will do. */
    if (find_exit(in, measure->jump_to, jump, measure->terms) == NOWHERE &&
        (!measure->in_early_ending || measure->closing.repeat)) {
        const bool has_other = find_exit(in, measure->jump_to, jump, 0) != NOWHERE;
        measure->jump_ends_at = has_other ? NOWHERE : find_implied_end(in, jump);
        const bool has_coda_next = jump + 1 < in->end && measure[1].coda.holds;
        if (measure->terms & (AL_FINE | AL_CODA) && measure->jump_ends_at == NOWHERE &&
            !has_other && !has_coda_next) {
            form_warn(in->form, jump, "a jump names a Fine or a coda that is not there",
                      "all is played again");
        }
        measure->terms &= ~(unsigned)(AL_FINE | AL_CODA);
    }
}

/** Finds the endings with the most passes among those that the jump comes back to. */
static void link_endings(const movement *in, int jump)
{
    form_measure *measure = &in->measures[jump];
    pass_set most = 1;
    for (int i = measure->jump_to; i <= jump; i++) {
        const pass_set passes = in->measures[i].set_passes;
        if (passes & 1 && passes > most) {
            most = passes;
            measure->jump_endings = i;
        }
    }
    /* An earlier jump from which the music runs on to this one leaves the further passes to it. */
    for (int i = jump - 1; i >= measure->jump_to && !in->measures[i + 1].coda.holds; i--) {
        form_measure *earlier = &in->measures[i];
        if (earlier->jump_endings == measure->jump_endings && earlier->first_ending == NOWHERE) {
            earlier->jump_endings = NOWHERE;
        }
    }
}

static void pass_over_bad_jumps(const movement *in)
{
    int jumps = 0;
    bool has_segno = false;
    for (int i = in->start; i < in->end; i++) {
        form_measure *measure = &in->measures[i];
        has_segno |= measure->segno.holds;
        if (measure->dal_segno.holds && !has_segno) {
            form_pass_over(in->form, i, &measure->dal_segno, "a D.S. has no segno before it");
        }
        form_sign *const signs[] = {&measure->da_capo, &measure->dal_segno, &measure->to_coda};
        for (size_t k = 0; k < COUNT_OF(signs); k++) {
            if (signs[k]->holds && ++jumps > MAX_JUMPS) {
                form_pass_over(in->form, i, signs[k], "a jump is past the limit of 100");
            }
        }
    }
}

static void link_movement(const movement *in)
{
    pass_over_bad_jumps(in);
    bool goes_back = false;
    for (int i = in->end - 1; i >= in->start; i--) {
        form_sign *to_coda = &in->measures[i].to_coda;
        goes_back |= has_jump(&in->measures[i]);
        if (to_coda->holds) {
            /* With no D.C. or D.S. to wait for, it is for the second time through a repeat. */
            to_coda->passes = goes_back || to_coda->passes ? to_coda->passes : pass_after(1);
            link_to_coda(in, i);
        }
    }
    for (int i = in->start; i < in->end; i++) {
        form_measure *measure = &in->measures[i];
        if (has_jump(measure)) {
            measure->jump_to = measure->dal_segno.holds ? find_segno(in, i) : find_capo(in, i);
            link_end(in, i);
            link_endings(in, i);
        }
    }
}

void form_link_jumps(score_form *form)
{
    movement in = {form, form->measures};
    for (in.end = 1; in.end <= form->count; in.end++) {
        if (in.end == form->count || form->measures[in.end].starts_movement) {
            link_movement(&in);
            in.start = in.end;
        }
    }
}
