#include <support/general_midi.h>

#include <smuck/event.h>
#include <support/array.h>
#include <support/midi_protocol.h>

// clang-format off
static const char *const names[128] = {
    "Acoustic Grand Piano", "Bright Acoustic Piano", "Electric Grand Piano", "Honky-tonk Piano",
    "Electric Piano 1", "Electric Piano 2", "Harpsichord", "Clavinet",
    "Celesta", "Glockenspiel", "Music Box", "Vibraphone",
    "Marimba", "Xylophone", "Tubular Bells", "Dulcimer",
    "Drawbar Organ", "Percussive Organ", "Rock Organ", "Church Organ",
    "Reed Organ", "Accordion", "Harmonica", "Tango Accordion",
    "Acoustic Guitar (nylon)", "Acoustic Guitar (steel)", "Electric Guitar (jazz)",
    "Electric Guitar (clean)",
    "Electric Guitar (muted)", "Overdriven Guitar", "Distortion Guitar", "Guitar Harmonics",
    "Acoustic Bass", "Electric Bass (finger)", "Electric Bass (pick)", "Fretless Bass",
    "Slap Bass 1", "Slap Bass 2", "Synth Bass 1", "Synth Bass 2",
    "Violin", "Viola", "Cello", "Contrabass",
    "Tremolo Strings", "Pizzicato Strings", "Orchestral Harp", "Timpani",
    "String Ensemble 1", "String Ensemble 2", "Synth Strings 1", "Synth Strings 2",
    "Choir Aahs", "Voice Oohs", "Synth Voice", "Orchestra Hit",
    "Trumpet", "Trombone", "Tuba", "Muted Trumpet",
    "French Horn", "Brass Section", "Synth Brass 1", "Synth Brass 2",
    "Soprano Sax", "Alto Sax", "Tenor Sax", "Baritone Sax",
    "Oboe", "English Horn", "Bassoon", "Clarinet",
    "Piccolo", "Flute", "Recorder", "Pan Flute",
    "Blown Bottle", "Shakuhachi", "Whistle", "Ocarina",
    "Lead 1 (square)", "Lead 2 (sawtooth)", "Lead 3 (calliope)", "Lead 4 (chiff)",
    "Lead 5 (charang)", "Lead 6 (voice)", "Lead 7 (fifths)", "Lead 8 (bass + lead)",
    "Pad 1 (new age)", "Pad 2 (warm)", "Pad 3 (polysynth)", "Pad 4 (choir)",
    "Pad 5 (bowed)", "Pad 6 (metallic)", "Pad 7 (halo)", "Pad 8 (sweep)",
    "FX 1 (rain)", "FX 2 (soundtrack)", "FX 3 (crystal)", "FX 4 (atmosphere)",
    "FX 5 (brightness)", "FX 6 (goblins)", "FX 7 (echoes)", "FX 8 (sci-fi)",
    "Sitar", "Banjo", "Shamisen", "Koto",
    "Kalimba", "Bagpipe", "Fiddle", "Shanai",
    "Tinkle Bell", "Agogo", "Steel Drums", "Woodblock",
    "Taiko Drum", "Melodic Tom", "Synth Drum", "Reverse Cymbal",
    "Guitar Fret Noise", "Breath Noise", "Seashore", "Bird Tweet",
    "Telephone Ring", "Helicopter", "Applause", "Gunshot",
};
// clang-format on

static const struct {
    const char *name;
    int program;
} everyday_names[] = {
    {"piano", 0},        {"grand piano", 0},    {"electric piano", 4}, {"organ", 19},
    {"guitar", 24},      {"nylon guitar", 24},  {"steel guitar", 25},  {"electric guitar", 27},
    {"bass", 32},        {"electric bass", 33}, {"synth bass", 38},    {"violoncello", 42},
    {"double bass", 43}, {"pizzicato", 45},     {"harp", 46},          {"strings", 48},
    {"choir", 52},       {"voice", 53},         {"horn", 60},          {"brass", 61},
    {"sax", 65},         {"saxophone", 65},     {"cor anglais", 69},   {"square", 80},
    {"sawtooth", 81},    {"pad", 89},
};

const char *general_midi_name(int program)
{
    return names[program & 127];
}

int general_midi_program(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (names_match(name, names[i])) {
            return (int)i;
        }
    }
    for (size_t i = 0; i < COUNT_OF(everyday_names); i++) {
        if (names_match(name, everyday_names[i].name)) {
            return everyday_names[i].program;
        }
    }
    return -1;
}

void general_midi_offer_names(name_search *search)
{
    for (size_t i = 0; i < COUNT_OF(everyday_names); i++) {
        name_search_offer(search, everyday_names[i].name);
    }
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        name_search_offer(search, names[i]);
    }
}

unsigned general_midi_traits(int program)
{
    static const struct {
        int first;
        int last;
        unsigned traits;
    } ranges[] = {
        {0, 5, HAS_KEYS | HAS_PEDALS},             /* Pianos */
        {6, 7, HAS_KEYS},                          /* Harpsichord, clavinet */
        {8, 8, HAS_KEYS | HAS_PEDALS},             /* Celesta */
        {11, 11, HAS_PEDALS},                      /* Vibraphone */
        {22, 22, CAN_SWELL},                       /* Harmonica */
        {16, 23, HAS_KEYS | CAN_SWELL},            /* Organs, accordions */
        {24, 37, HAS_FRETS | HAS_MUTE},            /* Guitars, basses */
        {46, 46, HAS_KEYS},                        /* Harp */
        {45, 47, HAS_MUTE},                        /* Pizzicato, timpani */
        {40, 51, CAN_SWELL | HAS_MUTE},            /* Bowed strings */
        {52, 54, CAN_SWELL},                       /* Voices */
        {56, 63, CAN_SWELL | HAS_MUTE | IS_BRASS}, /* Brass */
        {64, 71, CAN_SWELL | HAS_MUTE},            /* Reeds */
        {72, 95, CAN_SWELL},                       /* Pipes, leads, pads */
        {104, 105, HAS_FRETS | HAS_MUTE},          /* Sitar, banjo */
        {110, 111, CAN_SWELL | HAS_MUTE},          /* Fiddle, shanai */
        {115, 118, IS_DRUM},
    };
    for (size_t i = 0; i < COUNT_OF(ranges); i++) {
        if (program >= ranges[i].first && program <= ranges[i].last) {
            return ranges[i].traits;
        }
    }
    return 0;
}

int general_midi_muted(int program)
{
    enum { FIRST_GUITAR = 24, MUTED_GUITAR = 28, LAST_GUITAR = 30 };
    enum { TRUMPET = 56, MUTED_TRUMPET = 59 };
    if (program >= FIRST_GUITAR && program <= LAST_GUITAR) {
        return MUTED_GUITAR;
    }
    return program == TRUMPET ? MUTED_TRUMPET : program;
}

int general_midi_default(int controller)
{
    enum { FIRST_SOUND = 70, LAST_SOUND = 79, PORTAMENTO_CONTROL = 84 };
    if (controller == SMUCK_CC_DATA || controller == SMUCK_CC_DATA_FINE ||
        controller == PORTAMENTO_CONTROL || controller >= SMUCK_CC_ALL_SOUND_OFF ||
        (controller >= MIDI_CC_INCREMENT && controller <= SMUCK_CC_RPN)) {
        return -1;
    }
    switch (controller) {
    case SMUCK_CC_VOLUME:
        return 100;
    case SMUCK_CC_EXPRESSION:
        return 127;
    case SMUCK_CC_REVERB:
        return 40;
    case SMUCK_CC_BALANCE:
    case SMUCK_CC_PAN:
        return 64;
    default:
        return controller >= FIRST_SOUND && controller <= LAST_SOUND ? 64 : 0;
    }
}

bool general_midi_resets(int controller)
{
    return controller == SMUCK_CC_MODULATION || controller == SMUCK_CC_EXPRESSION ||
           (controller >= SMUCK_CC_SUSTAIN && controller <= SMUCK_CC_SOFT);
}

bool general_midi_is_pedal(int controller)
{
    return controller == SMUCK_CC_SUSTAIN || controller == SMUCK_CC_SOSTENUTO ||
           controller == SMUCK_CC_SOFT || controller == SMUCK_CC_HOLD;
}

int general_midi_drum_bank(int bank)
{
    if (bank == GM2_DRUM_BANK || bank == GM2_MELODY_BANK) {
        return GM2_DRUM_BANK;
    }
    return bank >= XG_EFFECTS_BANK ? XG_DRUM_BANK : 0;
}
