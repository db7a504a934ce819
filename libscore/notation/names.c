#include <score/notation_names.h>

#include <string.h>

const char *const note_type_names[] = {
    "",     "maxima", "long", "breve", "whole", "half",  "quarter", "eighth",
    "16th", "32nd",   "64th", "128th", "256th", "512th", "1024th",  NULL,
};
const char *const notehead_names[] = {
    "normal", "x", "circle-x", "cross", "diamond", "triangle", "square", "slash", "none", NULL,
};
const char *const grace_names[] = {"", "leaning", "crushed", "after", NULL};
const char *const tremolo_names[] = {"", "single", "start", "stop", "unmeasured", NULL};
const char *const arpeggio_names[] = {"", "up", "down", NULL};
const char *const fermata_names[] = {"", "normal", "angled", "square", NULL};
const char *const harmonic_role_names[] = {
    "", "base-pitch", "touching-pitch", "sounding-pitch", NULL,
};
const char *const bar_style_names[] = {
    "regular",     "dotted",      "dashed", "heavy", "light-light", "light-heavy",
    "heavy-light", "heavy-heavy", "tick",   "short", "none",        NULL,
};
const char *const ending_close_names[] = {"", "stop", "discontinue", NULL};
const char *const placement_names[] = {"", "above", "below", NULL};
const char *const group_symbol_names[] = {"", "none", "brace", "line", "bracket", "square", NULL};
const char *const group_barline_names[] = {"", "yes", "no", "Mensurstrich", NULL};
const char *const accidental_names[] = {
    "triple-flat",  "",
    "flat-flat",    "three-quarters-flat",
    "flat",         "quarter-flat",
    "natural",      "quarter-sharp",
    "sharp",        "three-quarters-sharp",
    "double-sharp", "",
    "triple-sharp", NULL,
};

const char *const mark_kind_names[MARK_KIND_COUNT + 1] = {
    [MARK_WORDS] = "words",
    [MARK_KEY] = "key",
    [MARK_CLEF] = "clef",
    [MARK_TRANSPOSITION] = "transposition",
    [MARK_OCTAVE_LINE] = "octave-line",
    [MARK_DYNAMIC] = "dynamic",
    [MARK_HAIRPIN] = "hairpin",
    [MARK_DASHES] = "dashes",
    [MARK_METRONOME] = "metronome",
    [MARK_SWING] = "swing",
    [MARK_PEDAL] = "pedal",
    [MARK_PIZZICATO] = "pizzicato",
    [MARK_MUTE] = "mute",
    [MARK_DOUBLING] = "doubling",
    [MARK_TUNING] = "tuning",
    [MARK_INSTRUMENT] = "instrument",
    [MARK_MEASURE_REPEAT] = "measure-repeat",
    [MARK_BEAT_REPEAT] = "beat-repeat",
    [MARK_REHEARSAL] = "rehearsal",
    [MARK_CHORD_SYMBOL] = "chord-symbol",
    [MARK_SEGNO] = "segno",
    [MARK_CODA] = "coda",
    [MARK_DA_CAPO] = "da-capo",
    [MARK_DAL_SEGNO] = "dal-segno",
    [MARK_TO_CODA] = "to-coda",
    [MARK_FINE] = "fine",
};

const sign_name sign_names[] = {
    {SIGN_STACCATO, "articulations", "staccato"},
    {SIGN_STACCATISSIMO, "articulations", "staccatissimo"},
    {SIGN_SPICCATO, "articulations", "spiccato"},
    {SIGN_TENUTO, "articulations", "tenuto"},
    {SIGN_PORTATO, "articulations", "detached-legato"},
    {SIGN_ACCENT, "articulations", "accent"},
    {SIGN_MARCATO, "articulations", "strong-accent"},
    {SIGN_BREATH, "articulations", "breath-mark"},
    {SIGN_CAESURA, "articulations", "caesura"},
    {SIGN_TRILL, "ornaments", "trill-mark"},
    {SIGN_MORDENT, "ornaments", "mordent"},
    {SIGN_INVERTED_MORDENT, "ornaments", "inverted-mordent"},
    {SIGN_TURN, "ornaments", "turn"},
    {SIGN_INVERTED_TURN, "ornaments", "inverted-turn"},
    {SIGN_DELAYED_TURN, "ornaments", "delayed-turn"},
    {SIGN_DELAYED_INVERTED_TURN, "ornaments", "delayed-inverted-turn"},
    {SIGN_SHAKE, "ornaments", "shake"},
    {SIGN_WAVY_START, "ornaments", "wavy-line", "start"},
    {SIGN_WAVY_STOP, "ornaments", "wavy-line", "stop"},
    {SIGN_UP_BOW, "technical", "up-bow"},
    {SIGN_DOWN_BOW, "technical", "down-bow"},
    {SIGN_HARMONIC, "technical", "harmonic"},
    {SIGN_OPEN, "technical", "open-string"},
    {SIGN_STOPPED, "technical", "stopped"},
    {SIGN_GLISSANDO_START, NULL, "glissando", "start"},
    {SIGN_GLISSANDO_STOP, NULL, "glissando", "stop"},
    {SIGN_SLIDE_START, NULL, "slide", "start"},
    {SIGN_SLIDE_STOP, NULL, "slide", "stop"},
    {0},
};

int notation_name_index(const char *const *names, const char *name)
{
    for (int i = 0; names[i]; i++) {
        if (names[i][0] == name[0] && strcmp(names[i], name) == 0) {
            return i;
        }
    }
    return -1;
}
