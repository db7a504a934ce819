/**
 * The insides of the tree, for formats and for `perform`.
 *
 * Read any field. Write those under "kept by the tree" only through the functions here and in the
 * public headers, and after writing another field of a node in a score, call `measure_edited` or
 * `part_edited`.
 */
#ifndef SMUCK_NODES_H
#define SMUCK_NODES_H

#include <score/notation.h>
#include <smuck/score.h>
#include <smuck/tether.h>
#include <support/array.h>

#include <stdatomic.h>

enum { PART_SETTING_COUNT = SMUCK_PART_PAN + 1 };

/** After the public fields come those that are only carried from file to file. */
enum {
    /** What the title was made of, if a movement has one. A new title leaves these two stale. */
    SCORE_WORK_TITLE = SMUCK_SCORE_SOURCE + 1,
    SCORE_MOVEMENT_TITLE,
    SCORE_OPUS_LINK,      /**< The address of the collection that the work is in. */
    SCORE_OTHER_CREATORS, /**< A line for each, such as "editor: Clara Schumann". */
    SCORE_FIELD_COUNT,
};

enum { NOTE_ID_BITS = 40 };

/** One syllable under a note. */
typedef struct {
    int verse;       /**< From 1. */
    bool hyphenated; /**< The word goes on at a later note. */
    char *text;
    bool continued; /**< The word began at an earlier note. */
    bool extended;  /**< A line carries the syllable on over later notes. */
} lyric;

/** What few notes have, kept apart so that the rest stay small. */
typedef struct {
    char *text;
    ARRAY(double) numbers;
    ARRAY(lyric) lyrics;
    char *fingering; /**< As "3" or "p 1". "3 ~4" is a change of finger, and "3 /4" a choice. */
    string_technique technique;
} note_extras;

struct smuck_note {
    /* Kept by the tree */
    smuck_measure *measure;
    smuck_tether *tether; /**< It belongs to this address, so a copy must not take it. */
    smuck_beat onset;
    smuck_beat length;

    double pitch;
    double velocity;
    note_extras *extras; /**< Null until note_need_extras(). */
    /** See smuck_note_id(). It is kept by the tree, and cut to the room that a note has spare. */
    uint64_t id : NOTE_ID_BITS;
    bool rest;
    bool spelled; /**< Whether `letter` and `octave` are set. The pitch gives the alteration. */
    uint8_t letter;
    int8_t octave;
    uint8_t staff;   /**< From 0. */
    uint8_t voice;   /**< The written voice, from 0, counted across the part. */
    uint8_t release; /**< A MIDI note off's velocity; 0 if none was given. */
    note_notation notation;
};

struct smuck_measure {
    /* Kept by the tree */
    smuck_part *part;
    smuck_tether *tether;
    size_t index;
    smuck_beat onset;
    smuck_beat length;
    smuck_beat content_end; /**< Where the last note or rest ends. */
    bool length_is_set;
    ARRAY(smuck_note *) notes;
    ARRAY(smuck_event) events;
    ARRAY(score_mark) marks; /**< In order of onset, then of addition. */

    smuck_meter meter;
    char *label;
    char *text;
    opening_barline opening;
    closing_barline closing;
    size_t origin;  /**< Its index before the last unfolding, which may have been a transform's. */
    size_t written; /**< If it has been performed, smuck_measure_origin() plus one; else 0. */
};

enum { MAX_PART_GROUPS = 16 };

/**
 * A bracket or a brace that a part is in. Each of its parts has a copy, so parts can be moved and
 * removed freely: the bracket is drawn over neighbours whose copies agree.
 */
typedef struct {
    int id;
    /** The part's place in it, from 1, or 0. A place that comes again starts another bracket. */
    int member;
    char *name;
    char *abbreviation;
    uint8_t symbol;  /**< An index in group_symbol_names. */
    uint8_t barline; /**< An index in group_barline_names. */
} part_group;

struct smuck_part {
    /* Kept by the tree */
    smuck_score *score;
    smuck_tether *tether;
    uint64_t id;
    uint64_t revision;
    ARRAY(smuck_measure *) measures;

    char *name;
    char *abbreviation;
    char *instrument;
    ARRAY(part_group) groups;
    int settings[PART_SETTING_COUNT];
    int track; /**< The MIDI track that it came from, or -1. */
};

/** An event of a MIDI file that belongs to no part. Its onset counts from the score's start. */
typedef struct {
    int track;
    int channel; /**< -1 for none. */
    smuck_event event;
} loose_event;

#define DEFAULT_BPM 120.0
#define MIN_SCORE_BPM 1e-3
#define MAX_SCORE_BPM 1e8

typedef struct {
    smuck_beat onset;
    double bpm;
    double beat;    /**< The onset again, for searching. */
    double seconds; /**< The time at the onset. */
} tempo_step;

typedef ARRAY(tempo_step) tempo_map;

struct smuck_score {
    /* Kept by the tree */
    atomic_size_t owners;
    uint64_t revision;
    uint64_t last_part_id;
    uint64_t last_note_id;
    bool is_performed; /**< Its notes have the ids of written ones, so several may share one. */
    ARRAY(smuck_part *) parts;
    ARRAY(loose_event) loose_events;
    tempo_map tempi;

    char *fields[SCORE_FIELD_COUNT];
    int resolution;  /**< The ticks in a quarter note of the MIDI file that it came from, or 0. */
    unsigned unread; /**< The unread_notation bits of the file that it came from. */
};

/** As ARRAY_EACH for a list of nodes, with `item` the node itself. */
#define EACH_CHILD(item, array)                                                                    \
    for (__typeof__(*(array).items) *item##_slot = (array).items, item;                            \
         item##_slot && item##_slot < (array).items + (array).count &&                             \
         (item = *item##_slot, true);                                                              \
         item##_slot++)

/* All below a node, in the order of the tree. These are nested loops, so `break` is of no use. */
#define PART_EACH_NOTE(item, part)                                                                 \
    EACH_CHILD (item##_measure, (part)->measures)                                                  \
        EACH_CHILD (item, item##_measure->notes)
#define SCORE_EACH_MEASURE(item, score)                                                            \
    EACH_CHILD (item##_part, (score)->parts)                                                       \
        EACH_CHILD (item, item##_part->measures)
#define SCORE_EACH_NOTE(item, score)                                                               \
    EACH_CHILD (item##_part, (score)->parts)                                                       \
        PART_EACH_NOTE (item, item##_part)

/** Call these after writing a field, so that playheads notice. */
void measure_edited(smuck_measure *measure);
void part_edited(smuck_part *part);

/** Tells a node's tether, which may be null, that the node is being freed. */
void tether_cut(smuck_tether *tether);

/** The note's extras, made if need be. Null if memory ran out. */
note_extras *note_need_extras(smuck_note *note);

static inline string_technique note_technique(const smuck_note *note)
{
    return note->extras ? note->extras->technique : (string_technique){0};
}

/** Makes no extras for a technique that says nothing. */
smuck_status note_set_technique(smuck_note *note, string_technique technique);

/** Whether its pitch only places it on the staff. */
static inline bool note_is_slash(const smuck_note *note)
{
    return note->notation.head == HEAD_SLASH && !note->rest && !note_technique(note).fretted;
}

/** Adds a syllable like `model`, with a copy of `text`. */
smuck_status note_add_lyric(smuck_note *note, lyric model, const char *text);

/** The note's own spelling, or else the usual one in the key with `fifths` sharps. */
smuck_spelling note_spelling_in_key(const smuck_note *note, int fifths);

/** Where the note ends, from the start of its measure. */
smuck_beat note_end(const smuck_note *note);

/** These give new ids, if the node is in a score. */
void note_assign_id(smuck_note *note);
void measure_assign_ids(smuck_measure *measure);

/** Gives a new id to each note that has none, or in a written score that of an earlier note. */
void score_make_ids_unique(smuck_score *score);

/** As the public `*_add` functions, but the notes keep their ids: for moving and copying. */
smuck_status measure_add_keeping_id(smuck_measure *measure, smuck_note *note);
smuck_status part_add_keeping_ids(smuck_part *part, smuck_measure *measure);
smuck_status score_add_keeping_ids(smuck_score *score, smuck_part *part);

/** Adds a copy of `group`. A part is in at most MAX_PART_GROUPS. */
smuck_status part_add_group(smuck_part *part, const part_group *group);
void part_group_release(part_group *group);

/** Adds a copy of `mark`. */
smuck_status measure_add_mark(smuck_measure *measure, const score_mark *mark);

/** These add a copy at an `index` that keeps the list in order of onset. */
smuck_status measure_insert_mark(smuck_measure *measure, size_t index, const score_mark *mark);
smuck_status measure_insert_event(smuck_measure *measure, size_t index, const smuck_event *event);

/** Puts marks whose onsets were changed in order again. Those at one time keep theirs. */
void measure_sort_marks(smuck_measure *measure);

typedef bool mark_test(const score_mark *mark);

/** Returns how many it removed. */
size_t measure_remove_marks(smuck_measure *measure, mark_test *unwanted);

bool measure_has_mark(const smuck_measure *measure, mark_kind kind);
bool part_has_mark(const smuck_part *part, mark_kind kind);

/** The last measure that starts at or before `position`, in a part that has one. */
static inline smuck_measure *part_measure_holding(const smuck_part *part, smuck_beat position)
{
    return part->measures.items[smuck_part_measure_at(part, position)];
}

/** The same, and makes `*onset` count from that measure's start instead of the part's. */
smuck_measure *part_locate(const smuck_part *part, smuck_beat *onset);

typedef struct {
    smuck_event event; /**< Its onset counts from the start of the part. Its bytes are borrowed. */
    int rank;          /**< Those at one time go by this, and then by `order`. */
    ptrdiff_t order;
} placed_event;

typedef ARRAY(placed_event) placed_events;

/** Sorts `events`, since a measure adds one at its end fastest, and adds a copy of each. */
smuck_status part_put_events(smuck_part *part, placed_events *events);

/** Whether it is shorter than its meter, if it has one. */
bool measure_is_short(const smuck_measure *measure);

/** Moves all the measures of `from` to before `index` in `part`. Their notes keep their ids. */
smuck_status part_move_measures(smuck_part *part, size_t index, smuck_part *from);

/** The first part with the most measures; null if there is none. */
const smuck_part *score_part_with_most_measures(const smuck_score *score);

/** Whether it has a lyricist, an opus or another field that few formats have room for. */
bool score_has_further_credits(const smuck_score *score);

/** Where the last measure or the last note ends, whichever is later. */
smuck_beat score_end(const smuck_score *score);

/** Works out the times of the tempo map again from `index` on, after its steps were written to. */
void score_retime(smuck_score *score, size_t index);

/**
 * Finds the measure's length again, after the time of `note`, which ended at `old_end`, changed.
 */
void measure_note_moved(smuck_measure *measure, const smuck_note *note, smuck_beat old_end);

/** Numbers the measures from `index` on, and gives each its onset. */
void part_place_measures(smuck_part *part, size_t index);

/** Adds a copy of `event`. */
smuck_status score_add_loose_event(smuck_score *score, const loose_event *event);

/** An empty measure whose length, which must be a span, is set. Null if memory ran out. */
smuck_measure *measure_new_in_meter(smuck_meter meter, smuck_beat length);

/** Copies of a node's own properties, without children, events, marks or tempi. */
smuck_measure *measure_copy_empty(const smuck_measure *measure);
smuck_part *part_copy_empty(const smuck_part *part);
smuck_score *score_copy_empty(const smuck_score *score);

/** Replaces the owned string `*field` by a copy of `text`, or by null for null or "". */
smuck_status text_assign(char **field, const char *text);

/** Checks `event` and copies it, with its bytes, to `copy`. */
smuck_status event_copy(smuck_event *copy, const smuck_event *event);

/** Frees the bytes of an event made by event_copy(). */
void event_release(smuck_event *event);

/** Whether `count` children from `index` on are among the first `total`. */
static inline bool range_fits(size_t index, size_t count, size_t total)
{
    return index <= total && count <= total - index;
}

#endif
