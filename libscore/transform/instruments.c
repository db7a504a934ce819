/* A name is a set of terms and a key, in any order: "Es-Altsaxophon" is "alto sax in Eb". */
#include "instruments.h"

#include <score/phrase.h>
#include <support/array.h>
#include <support/general_midi.h>

#include <glib.h>

#include <stdio.h>

// clang-format off
/** Each is one bit of a name. The first means nothing. */
static const char *const terms[] = {
    "in|en|clef|classical|bass clef|french|francais|1|2|3|4|1st|2nd|3rd|4th|solo",
    "sopranino", "soprano|sopran|descant", "alto|alt|contralto|hoch", "tenor|tenore",
    "baritone|bariton|baryton|baritono|bari", "bass|basse|basso|bbasso|bajo|tief",
    "contra|contre|contro|kontra|double|string|upright", "treble|t c|tc",
    "electric", "acoustic", "piccolo|pikkolo|ottavino|petite|kleine",
    "flute|flauto|flauti|flote|floete|flauta|querflote|flauto traverso",
    "recorder|blockflote|blockfloete|flauto dolce|flute a bec",
    "oboe|oboi|hautbois", "d amore|d amour|damore", "english|englisch|anglais|inglese|ingles",
    "clarinet|klarinette|clarinette|clarinetto|clarinetti|clarinete|cl",
    "basset|bassett|de basset|di bassetto", "bassoon|fagott|fagotto|fagotti|basson|fagot",
    "sax|saxo|saxophone|saxophon|saxofon|sassofono|saxofono",
    "horn|horner|corno|corni|cor|waldhorn|trompa", "tenorhorn",
    "trumpet|trompete|trompette|tromba|trombe|trompeta|tpt",
    "cornet|kornett|cornetta|cornet a pistons", "flugel|fluegel|flicorno|bugle",
    "trombone|tromboni|posaune|trombon", "euphonium|eufonio", "tuba|sousaphone", "mellophone",
    "violin|violine|violino|violini|violon|geige", "viola|viole|bratsche",
    "cello|violoncello|violoncelle|violoncelli", "guitar|gitarre|guitare|chitarra|guitarra",
    "glockenspiel|campanelli|orchestra bell", "xylophone|xylophon|xilofono|silofono",
    "celesta|celeste",
};
// clang-format on

static const struct {
    const char *name;
    /** How it sounds in each of its keys, the usual first. `*`: its key makes no difference. */
    const char *sounds;
    instrument_clef clef;
    int program;
    const char *alias;
} instruments[] = {
    {"Piccolo", "P8 m9", CLEF_TREBLE, 72, "flute piccolo"},
    {"Flute", "P1 -P4 m3", CLEF_TREBLE, 73},
    {"Alto Flute", "-P4", CLEF_TREBLE, 73},
    {"Bass Flute", "-P8", CLEF_TREBLE, 73},
    {"Sopranino Recorder", "P8 *", CLEF_TREBLE, 74},
    {"Soprano Recorder", "P8 *", CLEF_TREBLE, 74, "recorder"},
    {"Alto Recorder", "P1 *", CLEF_TREBLE, 74, "treble recorder"},
    {"Tenor Recorder", "P1 *", CLEF_TREBLE, 74},
    {"Bass Recorder", "P8 *", CLEF_BASS, 74},
    {"Oboe", "P1", CLEF_TREBLE, 68},
    {"Oboe d'amore", "-m3", CLEF_TREBLE, 68},
    {"English Horn", "-P5", CLEF_TREBLE, 69},
    {"Clarinet", "-M2 -m3 m3 P1 M2 -P4 -m2 m6", CLEF_TREBLE, 71, "soprano clarinet"},
    {"Clarinet", "m3 M2 m6", CLEF_TREBLE, 71, "piccolo clarinet"},
    {"Basset Clarinet", "-m3 -M2", CLEF_TREBLE, 71},
    {"Basset Horn", "-P5", CLEF_TREBLE, 71},
    {"Alto Clarinet", "-M6", CLEF_TREBLE, 71},
    {"Bass Clarinet", "-M9 -m10", CLEF_TREBLE, 71},
    {"Contra-alto Clarinet", "-M13", CLEF_TREBLE, 71},
    {"Contrabass Clarinet", "-M16 -M13", CLEF_TREBLE, 71},
    {"Bassoon", "P1", CLEF_BASS, 70},
    {"Contrabassoon", "-P8", CLEF_BASS, 70},
    {"Sopranino Saxophone", "m3", CLEF_TREBLE, 64},
    {"Soprano Saxophone", "-M2", CLEF_TREBLE, 64},
    {"Alto Saxophone", "-M6", CLEF_TREBLE, 65, "sax"},
    {"Tenor Saxophone", "-M9", CLEF_TREBLE, 66, "sax"},
    {"Baritone Saxophone", "-M13", CLEF_TREBLE, 67},
    {"Bass Saxophone", "-M16", CLEF_TREBLE, 67},
    {"Horn", "-P5 -m6 -M6 -m7 -P8 -M9 -m9 -m3 -M3 -P4 -d5 -M7", CLEF_TREBLE, 60},
    {"Horn", "-M6 -M2 P1 -m3 -M3 -P5", CLEF_TREBLE, 60, "horn alto"},
    {"Horn", "-M9 -P8 -m9 -m10 -M10", CLEF_TREBLE, 60, "horn basso"},
    {"Trumpet", "-M2 P1 M2 m3 M3 P4 P5 -m3 -m2", CLEF_TREBLE, 56},
    {"Piccolo Trumpet", "m7 M6", CLEF_TREBLE, 56},
    {"Bass Trumpet", "-M9 -P8 -m7 -M6", CLEF_TREBLE, 56},
    {"Cornet", "-M2 -m3 m3 P1", CLEF_TREBLE, 56},
    {"Soprano Cornet", "m3", CLEF_TREBLE, 56},
    {"Flugelhorn", "-M2", CLEF_TREBLE, 56, "flugel"},
    {"Mellophone", "-P5 -M6", CLEF_TREBLE, 60},
    {"Tenor Horn", "-M6 -M9", CLEF_TREBLE, 60},
    {"Baritone Horn", "-M9", CLEF_TREBLE, 58, "tenorhorn"},
    {"Baritone Horn", "-M9", CLEF_TREBLE, 58, "baritone treble"},
    {"Trombone", "P1 *", CLEF_BASS, 57, "tenor trombone"},
    {"Trombone", "-M9", CLEF_TREBLE, 57, "trombone treble"},
    {"Alto Trombone", "P1 *", CLEF_ALTO, 57},
    {"Bass Trombone", "P1 *", CLEF_BASS, 57},
    {"Euphonium", "P1", CLEF_BASS, 58},
    {"Euphonium", "-M9", CLEF_TREBLE, 58, "euphonium treble"},
    {"Tuba", "P1 *", CLEF_BASS, 58, "bass tuba"},
    {"Tuba", "-M16 -M13", CLEF_TREBLE, 58, "tuba treble"},
    {"Violin", "P1", CLEF_TREBLE, 40},
    {"Viola", "P1", CLEF_ALTO, 41},
    {"Cello", "P1", CLEF_BASS, 42},
    {"Double Bass", "-P8", CLEF_BASS, 43},
    {"Guitar", "-P8", CLEF_TREBLE, 24},
    {"Acoustic Guitar", "-P8", CLEF_TREBLE, 25},
    {"Bass Guitar", "-P8", CLEF_BASS, 33, "electric bass guitar"},
    {"Glockenspiel", "P15", CLEF_TREBLE, 9},
    {"Xylophone", "P8", CLEF_TREBLE, 13},
    {"Celesta", "P8", CLEF_ANY, 8},
};

/** In fifths above C. A "B" alone is the German one, since hardly an instrument is in B natural. */
static const char *const key_letters[] = {"f|fa", "c|do|ut", "g|sol", "d|re",
                                          "a|la", "e|mi",    "b|h|si"};
static const char *const key_accidentals[] = {"b|flat|s|es|bemol|bemolle", "natural|naturale",
                                              "sharp|is|diese|diesis"};

typedef struct {
    uint64_t terms;
    bool has_key;
    int key;
} instrument_name;

/** Takes the longest word of any row from the start of `*text`. Returns that row, or -1. */
static int take_word(const char **text, const char *const *rows, size_t count)
{
    const char *start = *text + strspn(*text, " ");
    int found = -1;
    for (size_t i = 0, longest = 0, size = 0; i < count; i++) {
        for (const char *word = rows[i]; *word; word += size + (word[size] == '|')) {
            size = strcspn(word, "|");
            if (size > longest && strncmp(start, word, size) == 0) {
                *text = start + (longest = size);
                found = (int)i;
            }
        }
    }
    return found;
}

static bool take_term(const char **text, instrument_name *name)
{
    const int term = take_word(text, terms, COUNT_OF(terms));
    name->terms |= term > 0 ? UINT64_C(1) << term : 0;
    /* A plural, as in "horns" and "Klarinetten". */
    *text += term > 0 && **text && strchr("sn", **text) && strchr(" ", (*text)[1]);
    return term >= 0;
}

static bool take_key(const char **text, instrument_name *name)
{
    const int letter = name->has_key ? -1 : take_word(text, key_letters, COUNT_OF(key_letters));
    if (letter < 0) {
        return false;
    }
    const bool is_b = (*text)[-1] == 'b';
    const int accidental =
        take_term(text, name) ? -1 : take_word(text, key_accidentals, COUNT_OF(key_accidentals));
    name->key = letter - 1 + 7 * (accidental < 0 ? -is_b : accidental - 1);
    return name->has_key = true;
}

/** It has no terms unless all of it is understood. */
static instrument_name read_name(const char *typed)
{
    GString *spelled = g_string_new(typed);
    g_string_replace(spelled, "♭", " flat ", 0);
    g_string_replace(spelled, "♮", " natural ", 0);
    g_string_replace(spelled, "♯", " sharp ", 0);
    g_string_replace(spelled, "#", " sharp ", 0);
    const phrase words = phrase_of(spelled->str);
    g_string_free(spelled, true);
    instrument_name name = {0};
    const char *text = words.text;
    while (take_term(&text, &name) || take_key(&text, &name)) {
    }
    return *text ? (instrument_name){0} : name;
}

/** False if the instrument of this row is not made in the key that was asked for. */
static bool describe(size_t row, instrument_name wanted, written_instrument *found)
{
    const char *sounds = instruments[row].sounds;
    char item[8];
    for (int size = 0;
         sscanf(sounds, "%7s%n", item, &size) == 1 && interval_parse(item, &found->sound);
         sounds += size) {
        const int key = interval_fifths(found->sound);
        if (!wanted.has_key || wanted.key == key || strchr(sounds, '*')) {
            char pitch[SMUCK_PITCH_NAME_SIZE];
            const int letters =
                (int)strlen(smuck_spelling_name(spelling_of_fifths(key), pitch)) - 1;
            const bool names_key = key != 0 || sounds != instruments[row].sounds;
            snprintf(found->name, sizeof found->name, names_key ? "%s in %.*s" : "%s",
                     instruments[row].name, letters, pitch);
            found->clef = instruments[row].clef;
            found->program = instruments[row].program;
            return true;
        }
    }
    return false;
}

/** Any other sound of General MIDI is at concert pitch, but for its guitars and basses. */
static bool describe_program(int program, written_instrument *found)
{
    enum { FIRST_GUITAR = 24, FIRST_BASS = 32, LAST_BASS = 39 };
    *found = (written_instrument){.program = program};
    snprintf(found->name, sizeof found->name, "%s", general_midi_name(program));
    if (program >= FIRST_GUITAR && program <= LAST_BASS) {
        found->sound = (interval){-7, -12};
        found->clef = program < FIRST_BASS ? CLEF_TREBLE : CLEF_BASS;
    }
    return program >= 0;
}

bool instrument_find(const char *name, written_instrument *found)
{
    const instrument_name wanted = read_name(name);
    for (size_t i = 0; wanted.terms && i < COUNT_OF(instruments); i++) {
        const char *alias = instruments[i].alias;
        const bool is_it = read_name(instruments[i].name).terms == wanted.terms ||
                           (alias && read_name(alias).terms == wanted.terms);
        if (is_it && describe(i, wanted, found)) {
            return true;
        }
    }
    return describe_program(general_midi_program(name), found);
}
