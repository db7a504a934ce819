#include "chord_steps.h"

#include <score/chord_symbol.h>
#include <score/interval.h>

#include <glib.h>

/** Appends to `text`, a kind, the degrees that make it `tones`. Returns how far it was off. */
static int add_degrees(GString *text, smuck_spelling root, const smuck_tones *tones)
{
    const smuck_tones plain = chord_symbol_tones(&(score_mark){.text = text->str});
    bool is_named[SMUCK_MOST_TONES] = {0};
    int cost = 0;
    for (size_t i = 0; i < plain.count; i++) {
        const interval own = interval_between(plain.tones[0], plain.tones[i]);
        size_t t = 0;
        while (t < tones->count && interval_between(root, tones->tones[t]).steps != own.steps) {
            t++;
        }
        if (t == tones->count) {
            g_string_append_printf(text, " subtract %d 0", own.steps + 1);
            cost += 4;
            continue;
        }
        is_named[t] = true;
        const int off = (int)(interval_between(root, tones->tones[t]).semitones - own.semitones);
        if (off) {
            g_string_append_printf(text, " alter %d %d", own.steps + 1, off);
            cost += 1 + abs(off);
        }
    }
    for (size_t t = 0; t < tones->count; t++) {
        const interval added = interval_between(root, tones->tones[t]);
        const int degree = added.steps + 1;
        if (!is_named[t]) {
            /* An added degree counts from a dominant chord's. */
            const interval usual = interval_of_degree(degree, -(degree == 7));
            g_string_append_printf(text, " add %d %d", degree,
                                   (int)(added.semitones - usual.semitones));
            /* A seventh that is added flat is read as the minor one, so a kind must give it. */
            cost += degree == 7 && added.semitones < usual.semitones ? 100 : 3;
        }
    }
    return cost;
}

smuck_status chord_symbol_rename(score_mark *symbol, smuck_spelling root, const smuck_tones *tones)
{
    // clang-format off
    static const char *const kinds[] = {
        "major", "minor", "augmented", "diminished", "dominant", "major-seventh", "minor-seventh",
        "half-diminished", "diminished-seventh", "augmented-seventh", "major-minor", "major-sixth",
        "minor-sixth", "dominant-ninth", "major-ninth", "minor-ninth", "dominant-11th",
        "major-11th", "minor-11th", "dominant-13th", "major-13th", "minor-13th",
        "suspended-second", "suspended-fourth", "power", "Italian", "French", "German", "Tristan",
    };
    // clang-format on
    g_autoptr(GString) best = g_string_new(NULL);
    g_autoptr(GString) text = g_string_new(NULL);
    int least = INT_MAX;
    for (size_t i = 0; i < COUNT_OF(kinds) && least > 0; i++) {
        const int cost = add_degrees(g_string_assign(text, kinds[i]), root, tones);
        if (cost < least) {
            least = cost;
            SWAP(best, text);
        }
    }
    return text_assign(&symbol->text, best->str);
}
