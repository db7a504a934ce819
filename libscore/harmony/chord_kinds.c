/* MusicXML's kinds of chord, and the degrees that a symbol adds, alters and takes away. */
#include <score/chord_symbol.h>

#include <score/interval.h>
#include <support/array.h>

#include <stdio.h>

enum { HIGHEST_DEGREE = 13 };

/** The root of a Neapolitan or an augmented sixth is the note that the chord is built on. */
static const struct {
    const char *name;
    const char *degrees;
    bool is_foreign; /**< Programs write it, and MusicXML does not have it. */
} kinds[] = {
    {"major", "1 3 5"},
    {"minor", "1 b3 5"},
    {"augmented", "1 3 #5"},
    {"diminished", "1 b3 b5"},
    {"dominant", "1 3 5 b7"},
    {"major-seventh", "1 3 5 7"},
    {"minor-seventh", "1 b3 5 b7"},
    {"diminished-seventh", "1 b3 b5 bb7"},
    {"augmented-seventh", "1 3 #5 b7"},
    {"half-diminished", "1 b3 b5 b7"},
    {"major-minor", "1 b3 5 7"},
    {"major-sixth", "1 3 5 6"},
    {"minor-sixth", "1 b3 5 6"},
    {"dominant-ninth", "1 3 5 b7 9"},
    {"major-ninth", "1 3 5 7 9"},
    {"minor-ninth", "1 b3 5 b7 9"},
    {"dominant-11th", "1 5 b7 9 11"}, /* Players leave out the third, which would clash. */
    {"major-11th", "1 3 5 7 9 11"},
    {"minor-11th", "1 b3 5 b7 9 11"},
    {"dominant-13th", "1 3 5 b7 9 13"},
    {"major-13th", "1 3 5 7 9 13"},
    {"minor-13th", "1 b3 5 b7 9 13"},
    {"suspended-second", "1 2 5"},
    {"suspended-fourth", "1 4 5"},
    {"Neapolitan", "1 3 5"},
    {"Italian", "1 3 #6"},
    {"French", "1 3 #4 #6"},
    {"German", "1 3 5 #6"},
    {"pedal", "1"},
    {"power", "1 5"},
    {"Tristan", "1 #4 #6 #9"},
    {"other", "1"}, /* Its degrees say the rest. */
    {"none", ""},
    {"dominant-seventh", "1 3 5 b7", true},
    {"half-diminished-seventh", "1 b3 b5 b7", true},
    {"minor-major", "1 b3 5 7", true},
    {"minor-major-seventh", "1 b3 5 7", true},
    {"augmented-ninth", "1 3 #5 b7 9", true},
    {"suspended-fourth-seventh", "1 4 5 b7", true},
    {"tristan", "1 #4 #6 #9", true},
};

typedef struct {
    int degree;
    int alteration;
} chord_tone;

typedef struct {
    chord_tone items[SMUCK_MOST_TONES];
    size_t count;
} tone_list;

/** The row for the first word of `text`, or -1. */
static int find_kind(const char *text)
{
    const size_t size = strcspn(text, " ");
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (strncmp(kinds[i].name, text, size) == 0 && !kinds[i].name[size]) {
            return (int)i;
        }
    }
    return -1;
}

bool chord_kind_is_known(const char *name)
{
    const int kind = find_kind(name);
    return kind >= 0 && !kinds[kind].is_foreign;
}

static tone_list read_degrees(const char *text)
{
    tone_list tones = {0};
    for (char *end = NULL; *text; text = end + strspn(end, " ")) {
        const size_t signs = strspn(text, "b#");
        tones.items[tones.count++] = (chord_tone){(int)strtol(text + signs, &end, 10),
                                                  *text == 'b' ? -(int)signs : (int)signs};
    }
    return tones;
}

/** An added degree counts from a dominant chord's, and an altered one from the kind's own. */
static void change_degree(tone_list *tones, const char *how, chord_tone change)
{
    size_t index = 0;
    while (index < tones->count && tones->items[index].degree != change.degree) {
        index++;
    }
    const bool is_there = index < tones->count;
    /* An added fifth replaces a perfect one, but "alt" has both a flat and a sharp one. */
    const bool is_perfect_fifth = is_there && change.degree == 5 && !tones->items[index].alteration;
    if (strcmp(how, "subtract") == 0) {
        ARRAY_ERASE(*tones, index, is_there);
    } else if (is_perfect_fifth || (is_there && strcmp(how, "alter") == 0)) {
        tones->items[index].alteration += change.alteration;
    } else if (tones->count < SMUCK_MOST_TONES) {
        /* Programs that mean the minor seventh write it with or without a flat. */
        change.alteration -= change.degree == 7 && change.alteration >= 0;
        tones->items[tones->count++] = change;
    }
}

smuck_tones chord_symbol_tones(const score_mark *symbol)
{
    const char *text = symbol->text ? symbol->text : "major";
    const int kind = find_kind(text);
    tone_list tones = read_degrees(kind < 0 ? "1" : kinds[kind].degrees);
    char how[16];
    char *rest = strchr(text, ' ');
    for (int size = 0; tones.count > 0 && rest && sscanf(rest, "%15s%n", how, &size) == 1;) {
        const long degree = strtol(rest + size, &rest, 10);
        const long alteration = strtol(rest, &rest, 10);
        if (degree < 1 || degree > HIGHEST_DEGREE || alteration < -3 || alteration > 3) {
            break;
        }
        change_degree(&tones, how, (chord_tone){(int)degree, (int)alteration});
    }
    smuck_tones chord = {tones.count};
    for (size_t i = 0; i < tones.count; i++) {
        chord.tones[i] =
            spelling_moved(spelling_of_fifths(symbol->number),
                           interval_of_degree(tones.items[i].degree, tones.items[i].alteration));
    }
    return chord;
}
