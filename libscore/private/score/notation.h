/**
 * What a written score says beyond pitches and times. `perform` turns it into sound.
 *
 * The structs are plain values, zero when nothing is written, so that the tree can copy and move
 * them without knowing what they mean. Four rules hold throughout:
 *
 * - Pitches, keys and chord symbols are at concert pitch. Clefs, octave lines and transpositions
 *   only say how to print them.
 * - Onsets and lengths are the truth. Note types, dots and tuplets only say how they were printed,
 *   and an edit may have left them stale, so a writer checks them with printed_length().
 * - The tempo map is the only numeric tempo.
 * - Edits can part a start from its stop (ties, slurs, hairpins, endings), so expect either alone.
 */
#ifndef SMUCK_NOTATION_H
#define SMUCK_NOTATION_H

#include <smuck/beat.h>

/** The velocity of a written note. `perform` scales it by the dynamic in force, over this. */
#define MEZZO_FORTE 0.6

/** The velocity that MusicXML calls 100 per cent, in `dynamics` attributes. */
#define MUSICXML_FORTE (90.0 / 127)

/* Notes */

/** Signs on a note, as bits. A sign on any note of a chord counts for the chord, bar ornaments. */
typedef enum {
    SIGN_STACCATO = 1 << 0,
    SIGN_STACCATISSIMO = 1 << 1,
    SIGN_SPICCATO = 1 << 2,
    SIGN_TENUTO = 1 << 3,
    SIGN_PORTATO = 1 << 4,
    SIGN_ACCENT = 1 << 5,
    SIGN_MARCATO = 1 << 6,
    SIGN_BREATH = 1 << 7,
    SIGN_CAESURA = 1 << 8,
    SIGN_TRILL = 1 << 9,
    SIGN_MORDENT = 1 << 10,          /**< With the note below. */
    SIGN_INVERTED_MORDENT = 1 << 11, /**< With the note above. */
    SIGN_TURN = 1 << 12,
    SIGN_INVERTED_TURN = 1 << 13,
    SIGN_DELAYED_TURN = 1 << 14,
    SIGN_DELAYED_INVERTED_TURN = 1 << 15,
    SIGN_SHAKE = 1 << 16,
    SIGN_WAVY_START = 1 << 17, /**< The line that carries a trill on over later notes. */
    SIGN_WAVY_STOP = 1 << 18,
    SIGN_UP_BOW = 1 << 19,
    SIGN_DOWN_BOW = 1 << 20,
    SIGN_HARMONIC = 1 << 21,
    SIGN_GLISSANDO_START = 1 << 22,
    SIGN_GLISSANDO_STOP = 1 << 23,
    SIGN_SLIDE_START = 1 << 24,
    SIGN_SLIDE_STOP = 1 << 25,
    SIGN_OPEN = 1 << 26,    /**< A circle: an open string or hi-hat, or brass with no mute. */
    SIGN_STOPPED = 1 << 27, /**< A plus: a stopped horn, a closed hi-hat, a left-hand pizzicato. */
} note_sign;

enum {
    ORNAMENT_SIGNS = SIGN_TRILL | SIGN_SHAKE | SIGN_MORDENT | SIGN_INVERTED_MORDENT | SIGN_TURN |
                     SIGN_INVERTED_TURN | SIGN_DELAYED_TURN | SIGN_DELAYED_INVERTED_TURN,
    GLISSANDO_STARTS = SIGN_GLISSANDO_START | SIGN_SLIDE_START,
    GLISSANDO_STOPS = SIGN_GLISSANDO_STOP | SIGN_SLIDE_STOP,
    GLISSANDO_SIGNS = GLISSANDO_STARTS | GLISSANDO_STOPS,
};

/** Each type is half as long as the one before. */
typedef enum {
    TYPE_NONE,
    TYPE_MAXIMA,
    TYPE_LONG,
    TYPE_BREVE,
    TYPE_WHOLE,
    TYPE_HALF,
    TYPE_QUARTER,
    TYPE_EIGHTH,
    TYPE_16TH,
    TYPE_32ND,
    TYPE_64TH,
    TYPE_128TH,
    TYPE_256TH,
    TYPE_512TH,
    TYPE_1024TH,
} note_type;

/**
 * A grace note has no length. Its onset is that of the note that it leads to, or the end of the one
 * that it follows. Those of one voice at one onset are played in their order in the measure.
 */
typedef enum {
    GRACE_NONE,
    GRACE_LEANING, /**< An appoggiatura. */
    GRACE_CRUSHED, /**< An acciaccatura, with a slash. */
    GRACE_AFTER,   /**< It takes its time from the note before. */
} grace_kind;

/** A tremolo between two notes or chords runs from a start to the next stop in its voice. */
typedef enum {
    TREMOLO_NONE,
    TREMOLO_SINGLE,
    TREMOLO_START,
    TREMOLO_STOP,
    TREMOLO_UNMEASURED,
} tremolo_kind;

enum { MAX_TREMOLO_BEAMS = 8 };

typedef enum { ARPEGGIO_NONE, ARPEGGIO_UP, ARPEGGIO_DOWN } arpeggio_kind;
typedef enum { FERMATA_NONE, FERMATA_NORMAL, FERMATA_SHORT, FERMATA_LONG } fermata_kind;

typedef enum {
    HEAD_NORMAL,
    HEAD_X,
    HEAD_CIRCLE_X,
    HEAD_CROSS,
    HEAD_DIAMOND,
    HEAD_TRIANGLE,
    HEAD_SQUARE,
    HEAD_SLASH,
    HEAD_NONE,
} notehead;

/** Enumerations are held in single bytes, since a score may have a million notes. */
typedef struct {
    uint32_t signs;         /**< note_sign bits. */
    uint16_t slur_starts;   /**< Bit 0 is the part's slur number 1. */
    uint16_t slur_stops;    /**< On one note, stops come before starts. */
    uint16_t tuplet_actual; /**< This many notes in the time of `tuplet_normal`; 0 for none. */
    uint16_t tuplet_normal;
    uint8_t tuplet_starts; /**< Brackets. Bit 0 is number 1, and nested ones take the next. */
    uint8_t tuplet_stops;
    uint8_t type; /**< A note_type. */
    uint8_t dots;
    uint8_t head;          /**< A notehead. */
    uint8_t grace;         /**< A grace_kind. */
    uint8_t grace_percent; /**< The share of its main note's time that it takes; 0 if not given. */
    uint8_t tremolo;       /**< A tremolo_kind. */
    uint8_t tremolo_beams;
    uint8_t arpeggio; /**< An arpeggio_kind. */
    uint8_t fermata;  /**< A fermata_kind. */
    /** Semitones to an ornament's upper and lower note, if an accidental gives them; else 0. */
    uint8_t ornament_above;
    uint8_t ornament_below;
    /** Where an unpitched note stands on a treble staff, in steps above middle C. */
    int8_t staff_step;
    bool tie_start;
    bool tie_stop;
    bool chord;        /**< On one stem with the note before it in the measure. */
    bool cue;          /**< It takes time, and is not played. */
    bool hidden;       /**< It is played, and not printed. */
    bool small;        /**< It is printed at the size of a cue, whether or not it is one. */
    bool ghost;        /**< Its head is in parentheses. */
    bool unpitched;    /**< Its pitch is a General MIDI drum. */
    bool measure_rest; /**< A rest that fills its measure, whatever the meter. */
    bool own_velocity; /**< Its velocity is as played, so dynamics and accents leave it alone. */
} note_notation;

/** Which pitch of a harmonic a note shows. With no word of it, the head and the chord tell. */
typedef enum { HARMONIC_UNSAID, HARMONIC_BASE, HARMONIC_TOUCHED, HARMONIC_SOUNDING } harmonic_role;

enum { MAX_BEND = 48 };

/** How a note is played on a string. */
typedef struct {
    double bend;      /**< Semitones that the string is bent by, from the note's pitch. */
    bool prebent;     /**< It is bent before it is struck. */
    bool released;    /**< The bend is let go again within the note. */
    uint8_t harmonic; /**< A harmonic_role, for a note with SIGN_HARMONIC. */
    bool artificial;  /**< The harmonic is on a stopped string. */
    uint8_t string;   /**< From 1, the highest; 0 if not given. */
    bool fretted;     /**< Whether `fret` is given. An edit of the pitch may have left it stale. */
    uint8_t fret;
    double open_pitch; /**< The note's pitch less `fret`, when that was given. */
} string_technique;

/* Barlines. Those of any one part count for the whole score. */

typedef enum {
    BAR_REGULAR,
    BAR_DOTTED,
    BAR_DASHED,
    BAR_HEAVY,
    BAR_LIGHT_LIGHT,
    BAR_LIGHT_HEAVY,
    BAR_HEAVY_LIGHT,
    BAR_HEAVY_HEAVY,
    BAR_TICK,
    BAR_SHORT,
    BAR_NONE,
} bar_style;

/** How the bracket of an ending closes: with a hook, or left open. */
typedef enum { ENDING_NONE, ENDING_STOP, ENDING_DISCONTINUE } ending_close;

/** Passes through a passage, as bits: bit 0 is the first time. */
typedef uint32_t pass_set;

/** The pass after the last of `passes`; none if that is the 32nd. */
static inline pass_set pass_after(pass_set passes)
{
    return passes ? (pass_set)(UINT64_C(1) << (32 - __builtin_clz(passes))) : 1;
}

/** What stands at a measure's left barline. */
typedef struct {
    bool repeat;
    bool implicit;   /**< The measure is not counted: a pickup, or the rest of a split measure. */
    pass_set ending; /**< Not 0 if an ending starts here: the passes on which it is played. */
    bar_style style;
} opening_barline;

/** What stands at a measure's right barline. */
typedef struct {
    bool repeat;
    bool after_jump; /**< The repeat is taken after a D.C. or a D.S. too. */
    bool fermata;
    int times; /**< How often the passage is played in all; 0 if not given. */
    ending_close ending;
    bar_style style;
} closing_barline;

/* Marks */

/** The comments say which fields a kind uses. The others are 0 or null. */
typedef enum {
    /** `text`. `perform` acts on those that it knows, such as "rit.", and keeps the others. */
    MARK_WORDS,
    /** `value` sharps (negative: flats); `text` is the mode, such as "minor", or null. */
    MARK_KEY,
    /** `text` is the sign ("G", "percussion"), `number` its line or 0, `value` its octaves up. */
    MARK_CLEF,
    /** The part sounds `value` semitones and `number` letter steps above what is printed. */
    MARK_TRANSPOSITION,
    /** Notes sound `value` octaves above where they are printed; 0 ends the line `number`. */
    MARK_OCTAVE_LINE,
    /** `text`, such as "mf" or "sfz", or null; `value` is the level that it leaves, or 0. */
    MARK_DYNAMIC,
    /** `value` is 1 for louder and -1 for softer; 0 ends the hairpin `number`. */
    MARK_HAIRPIN,
    /**
     * The dashes that carry on the words at their start: `value` is 1; 0 ends those of `number`.
     */
    MARK_DASHES,
    /** The tempo here is printed as a count of notes that are `value` quarter notes long. */
    MARK_METRONOME,
    /** The first of two notes of the note_type `number` takes the share `value`; 0 is straight. */
    MARK_SWING,
    /** The pedal with controller `number` goes down by `value`, 0 to 1. A change is two marks. */
    MARK_PEDAL,
    /** `value` is 1 for plucked, 0 for bowed. */
    MARK_PIZZICATO,
    /** `value` is 1 with a mute and 0 without; `text` is its kind, such as "cup", or null. */
    MARK_MUTE,
    /** Every note sounds again `value` octaves higher, or if negative lower; 0 ends that. */
    MARK_DOUBLING,
    /** The open string `number`, from 1, has the pitch `value`; or see TUNING_CAPO. */
    MARK_TUNING,
    /** A change to the General MIDI program `number`; `text` is the instrument's name, or null. */
    MARK_INSTRUMENT,
    /** From here, a measure with no notes repeats the one `number` before it; 0 ends that. */
    MARK_MEASURE_REPEAT,
    /** From here, `value` beats with no notes repeat the `value` before them; 0 ends that. */
    MARK_BEAT_REPEAT,
    /** `text`. */
    MARK_REHEARSAL,
    /**
     * `number` is the root and `value` the bass, in fifths above C (Bb is -2). `text` is MusicXML's
     * kind, then a type, a degree and semitones for each altered degree: "dominant add 9 -1".
     */
    MARK_CHORD_SYMBOL,
    /** Places to jump to: the start of their measure. `text` is a name, or null. */
    MARK_SEGNO,
    MARK_CODA,
    /**
     * What to do at the end of their measure. `text` names the place to go to, or is null, and
     * `number` is the pass_set on which to do it, or 0. The printed words are a mark of their own.
     */
    MARK_DA_CAPO,
    MARK_DAL_SEGNO,
    MARK_TO_CODA,
    MARK_FINE,
} mark_kind;

enum { MARK_KIND_COUNT = MARK_FINE + 1 };

/** The numbers of a MARK_TUNING whose value is the capo's fret, or how many lines the staff has. */
enum { TUNING_CAPO = 0, TUNING_LINES = -1 };

/** Sets of kinds. */
#define KIND_BIT(kind) (1U << (kind))
enum {
    /** They hold until the next of their kind, and say how the notes are printed, */
    PRINTING_KINDS = KIND_BIT(MARK_KEY) | KIND_BIT(MARK_CLEF) | KIND_BIT(MARK_TRANSPOSITION) |
                     KIND_BIT(MARK_OCTAVE_LINE) | KIND_BIT(MARK_TUNING),
    /** or how the whole part is played. */
    PLAYING_KINDS = KIND_BIT(MARK_SWING) | KIND_BIT(MARK_PEDAL) | KIND_BIT(MARK_PIZZICATO) |
                    KIND_BIT(MARK_INSTRUMENT) | KIND_BIT(MARK_MUTE) | KIND_BIT(MARK_DOUBLING),
};

typedef enum { PLACED_ANYWHERE, PLACED_ABOVE, PLACED_BELOW } mark_placement;

/** Something written at a place in a measure, not on a note. */
typedef struct {
    mark_kind kind;
    smuck_beat onset; /**< From the start of its measure; it may equal the measure's length. */
    int staff;        /**< From 0, or -1 for all of the part's staves. */
    double value;
    char *text; /**< Owned; may be null. */
    int number;
    mark_placement placement;
} score_mark;

/** What a printed score may have and a tree may not, as bits, so that a writer can report it. */
typedef enum {
    UNREAD_SIGNS = 1 << 0,
    UNREAD_DIRECTIONS = 1 << 1,
    UNREAD_FIGURES = 1 << 2,
    UNREAD_DIAGRAMS = 1 << 3,
    UNREAD_KEYS = 1 << 4,
    UNREAD_GROUPS = 1 << 5, /**< Those nested too deeply. */
} unread_notation;

/** Whether a mark holds until the next of its kind on its staff, so a slice must carry it in. */
bool mark_persists(const score_mark *mark);

/** For such marks: whether two set one thing, and whether they set it to one value. */
bool marks_set_the_same(const score_mark *a, const score_mark *b);
bool marks_agree(const score_mark *a, const score_mark *b);

/** What holds before the first mark `like` this, in a part of `program`. Its text is not owned. */
score_mark mark_before_any(const score_mark *like, int program);

/** The beats that a note's type, dots and tuplet stand for. Invalid if it has no type. */
smuck_beat printed_length(const note_notation *notation);

/** The level that a dynamic such as "mf" or "fp" leaves behind it; 0 for one such as "sfz". */
double dynamic_level(const char *name);

#endif
