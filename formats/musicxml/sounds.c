#include "sounds.h"

#include <score/phrase.h>
#include <support/array.h>
#include <support/general_midi.h>

/** The first row with a pattern that the name holds wins, so the more particular come first. */
typedef struct {
    int number;
    const char *patterns;
} sound_row;

#define SINGERS                                                                                    \
    "voice*|vocal*|voix|voce|voci|vox|chant|canto|cantus|singstimme|gesang|stimme|choir|chorus|"   \
    "chor|choeur|coro|sopran*|sop|mezzo*|contralto|alt|altus|tenor*|bariton*|superius|discant*|"   \
    "diskant|descant|treble|triplex|triplum|motetus|medius|mean|meane|contratenor|countertenor|"   \
    "quinto|quinta|quintus|sesto|sextus|sexta|settimo|septimus|ottavo|octavus|vagans|bassus|"      \
    "dessus|haute contre|hautecontre|taille|cinquiesme|mannerchor|frauenchor|kinderchor"

/* These are instruments too: "alto" is French for the viola. */
#define ALTOS "alto|altos|alti"
#define BASSES "bass|basses|basso|bassi|basse"

static const sound_row programs[] = {
    {4, "electric piano|piano electric|rhodes"},
    {6, "harpsichord|cembalo|clavecin|clavicembalo|virginal|spinet"},
    {7, "clavichord|clavinet"},
    {8, "celest*"},
    {9, "glockenspiel|crotales|handbells"},
    {10, "music box"},
    {11, "vibraphon*|vibrafono|vibes"},
    {12, "marimba"},
    {13, "xylophon*"},
    {14, "tubular|chimes|carillon"},
    {15, "dulcimer|cimbalom"},
    {16, "hammond|drawbar"},
    {20, "harmonium|organ reed|reed organ"},
    {19, "organ|organo|orgel|orgue"},
    {21, "accordion|akkordeon|accordeon|fisarmonica|concertina"},
    {22, "harmonica"},
    {23, "bandoneon"},
    {69, "english horn|cor anglais|corno inglese|englischhorn"},
    {71, "clarinet*|klarinette*|bassklarinette*|basset*|cl"},
    {64, "soprano sax*|saxophone soprano|sopransax*|sassofono soprano"},
    {66, "tenor sax*|saxophone tenor|tenorsax*|sassofono tenore"},
    {67, "baritone sax*|bari sax*|saxophone baritone|bass sax*|saxophone bass"},
    {67, "baritonsax*|saxophone baryton|sassofono baritono"},
    {65, "sax*|altsax*|sassofon*"},
    {68, "oboe*|oboi|hautbois|ob"},
    {70, "bassoon*|contrabassoon|fagot*|kontrafagott|controfagott*|basson*|contrebasson*|bsn"},
    {74, "recorder*|blockflote*|altblockflote*|flute a bec|flutes a bec|flauto dolce|flauti dolci"},
    {75, "pan flute|panpipes"},
    {77, "shakuhachi"},
    {78, "whistle"},
    {79, "ocarina"},
    {56, "trumpet*|tromba|trombe|trompet*|clarino|clarini|cornet*|flugelhorn|bugle|tpt"},
    {72, "flute piccolo|ottavino"},
    {57, "trombon*|posaune*|altposaune|tenorposaune|bassposaune|sackbut|tbn"},
    {58, "tuba*|euphonium|sousaphone|baritone horn"},
    {60, "horn*|waldhorn*|trompa*|corno|corni|cor|cors|hn"},
    {72, "piccolo"},
    {73, "flute*|flaut*|flote*|querflote*|altflote|fl"},
    {109, "bagpipe*"},
    {33,
     "electric bass|bass electric|bass guitar|e bass|bassgitarre|guitare basse|basso elettrico"},
    {35, "fretless"},
    {32, "acoustic bass|pluck bass"},
    {27, "electric guitar|guitar electric|e gitarre|guitare electrique|chitarra elettrica"},
    {25, "steel string|mandolin*"},
    {24, "guitar*|gitarre*|chitarr*|lute|laute|liuto|luth|theorb*|tiorba|ukulele"},
    {46, "harp|harpe|harfe|arpa"},
    {104, "sitar"},
    {105, "banjo"},
    {106, "shamisen"},
    {107, "koto"},
    {108, "kalimba"},
    {114, "steel drum*|steel pan*"},
    {47, "timpani|pauken|timbales classiques|timp"},
    {43, "contrabass*|double bass*|string bass|kontrabass*|contrebasse*|contrabajo*|violone|cb"},
    {42, "cello*|celli|violoncel*|violonchelo*|gamba|viol|vc|vlc"},
    {41, "viola*|viole|bratsche*|vla"},
    {40, "violin*|violon*|geige*|fiddle|vln|vn|vl"},
    {48, "strings|streicher|archi|cordes"},
    {61, "brass"},
    {0, "piano*|klavier|keyboard|fortepiano|pno|accomp*|begleitung|reduction|rehearsal"},
    {6, "continu*|b c|bc|generalbass|bassus generalis|basso seguente|figured bass|thorough*"},
    {VOICE_PROGRAM, SINGERS "|" ALTOS "|" BASSES},
    {80, "synth*"},
};

static const sound_row drums[] = {
    {37, "side stick|cross stick|rim"},
    {38, "snare|side drum*|caisse claire|kleine trommel|rullante|tamburo militare"},
    {36, "bass drum*|kick|gran cassa|grancassa|grosse caisse|grosse trommel"},
    {39, "clap*"},
    {44, "pedal hi*|hi hat pedal"},
    {46, "open hi*|hi hat open"},
    {42, "hi hat|hihat"},
    {41, "floor tom"},
    {50, "high tom|hi tom"},
    {45, "low tom"},
    {52, "tam tam|tamtam|gong|china|chinese"},
    {47, "tom|toms|tenor drum*"},
    {53, "ride bell"},
    {51, "ride"},
    {55, "splash"},
    {49, "crash|cymbal*|piatti|becken"},
    {54, "tambourine|tamburin*|tamburello|tamburo basco|tambour de basque"},
    {38, "tamburo|tambour"},
    {56, "cowbell*|cow bell*"},
    {58, "vibraslap"},
    {60, "bongo*"},
    {63, "conga*"},
    {65, "timbale*"},
    {67, "agogo"},
    {69, "cabasa"},
    {70, "maraca*|shaker"},
    {73, "guiro"},
    {75, "claves"},
    {76, "wood block*|woodblock*|holzblock|temple block*"},
    {78, "cuica"},
    {81, "triang*"},
    {83, "sleigh*"},
    {85, "castanet*|castagnet*|kastagnet*|nacchere"},
};

static int look_up(const sound_row *rows, size_t count, const char *name)
{
    const phrase words = phrase_of(name);
    for (size_t i = 0; words.text[0] && i < count; i++) {
        if (phrase_has(&words, rows[i].patterns)) {
            return rows[i].number;
        }
    }
    return -1;
}

int program_for_name(const char *name)
{
    /* General MIDI's own names come first, but its everyday "bass" is a guitar, not a singer. */
    const int program = general_midi_program(name);
    return program >= 0 && names_match(name, general_midi_name(program))
               ? program
               : look_up(programs, COUNT_OF(programs), name);
}

int instrument_for_voice_name(const char *name)
{
    const phrase words = phrase_of(name);
    return phrase_has(&words, SINGERS)  ? -1
           : phrase_has(&words, ALTOS)  ? VIOLA_PROGRAM
           : phrase_has(&words, BASSES) ? CONTRABASS_PROGRAM
                                        : -1;
}

int drum_for_name(const char *name)
{
    return look_up(drums, COUNT_OF(drums), name);
}

int drum_for_position(int staff_step, notehead head)
{
    /* From middle C up to the B above the staff. */
    static const uint8_t skins[] = {35, 35, 35, 36, 41, 43, 45, 38, 47, 48, 50, 50, 50, 50};
    static const uint8_t metals[] = {44, 44, 44, 44, 44, 56, 56, 37, 51, 56, 51, 42, 49, 57};
    const size_t step = staff_step < 0 ? 0 : (size_t)staff_step;
    const size_t index = step < COUNT_OF(skins) ? step : COUNT_OF(skins) - 1;
    return head == HEAD_NORMAL || head == HEAD_SLASH ? skins[index] : metals[index];
}

int drum_opened(int key, bool is_open)
{
    /* The hi-hat by stick and by foot, the high conga, the cuica and the triangle. */
    static const uint8_t pairs[][2] = {{42, 46}, {44, 46}, {62, 63}, {78, 79}, {80, 81}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        if (pairs[i][!is_open] == key) {
            return pairs[i][is_open];
        }
    }
    return key;
}

enum { FIRST_DRUM = 35 };

/** Lines and spaces, named as on a treble staff. */
enum { D4 = 1, E4, F4, G4, A4, B4, C5, D5, E5, F5, G5, A5, B5, C6 };

/** None has a slash for its head, since a slash is not played. */
static const printed_drum printed_drums[] = {
    {"Acoustic Bass Drum", E4},
    {"Bass Drum", F4},
    {"Side Stick", C5, HEAD_X},
    {"Acoustic Snare", C5},
    {"Hand Clap", C5, HEAD_CROSS},
    {"Electric Snare", C5},
    {"Low Floor Tom", G4},
    {"Closed Hi-Hat", G5, HEAD_X},
    {"High Floor Tom", A4},
    {"Pedal Hi-Hat", D4, HEAD_X},
    {"Low Tom", B4},
    {"Open Hi-Hat", G5, HEAD_CIRCLE_X},
    {"Low-Mid Tom", D5},
    {"High-Mid Tom", E5},
    {"Crash Cymbal 1", A5, HEAD_X},
    {"High Tom", F5},
    {"Ride Cymbal 1", F5, HEAD_X},
    {"Chinese Cymbal", B5, HEAD_CIRCLE_X},
    {"Ride Bell", F5, HEAD_DIAMOND},
    {"Tambourine", D5, HEAD_DIAMOND},
    {"Splash Cymbal", C6, HEAD_X},
    {"Cowbell", E5, HEAD_TRIANGLE},
    {"Crash Cymbal 2", B5, HEAD_X},
    {"Vibraslap", A4, HEAD_DIAMOND},
    {"Ride Cymbal 2", E5, HEAD_X},
    {"High Bongo", E5},
    {"Low Bongo", D5},
    {"Mute High Conga", B4, HEAD_X},
    {"Open High Conga", B4},
    {"Low Conga", A4},
    {"High Timbale", F5},
    {"Low Timbale", G4},
    {"High Agogo", D5, HEAD_TRIANGLE},
    {"Low Agogo", B4, HEAD_TRIANGLE},
    {"Cabasa", G5, HEAD_DIAMOND},
    {"Maracas", G5, HEAD_TRIANGLE},
    {"Short Whistle", B5, HEAD_CROSS},
    {"Long Whistle", B5, HEAD_DIAMOND},
    {"Short Guiro", A4, HEAD_X},
    {"Long Guiro", A4, HEAD_CROSS},
    {"Claves", D5, HEAD_X},
    {"High Wood Block", A4, HEAD_TRIANGLE},
    {"Low Wood Block", G4, HEAD_TRIANGLE},
    {"Mute Cuica", G4, HEAD_X},
    {"Open Cuica", G4, HEAD_CIRCLE_X},
    {"Mute Triangle", A5, HEAD_CROSS},
    {"Open Triangle", A5, HEAD_TRIANGLE},
};

printed_drum drum_for_key(int key)
{
    const size_t index = (size_t)(key - FIRST_DRUM);
    return index < COUNT_OF(printed_drums) ? printed_drums[index]
                                           : (printed_drum){"Percussion", B4, HEAD_SQUARE};
}
