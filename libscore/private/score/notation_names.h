/**
 * What the values of notation.h are called in files. Where MusicXML has a word, it is that word.
 */
#ifndef SMUCK_NOTATION_NAMES_H
#define SMUCK_NOTATION_NAMES_H

#include <score/notation.h>

/** Lists indexed by their enumeration and ended by null. A value with no word has "". */
extern const char *const note_type_names[];
extern const char *const notehead_names[];
extern const char *const grace_names[];
extern const char *const tremolo_names[];
extern const char *const arpeggio_names[];
extern const char *const fermata_names[];
extern const char *const harmonic_role_names[];
extern const char *const bar_style_names[];
extern const char *const ending_close_names[];
extern const char *const placement_names[];
extern const char *const group_symbol_names[];
extern const char *const group_barline_names[];
extern const char *const mark_kind_names[];

/** The same for accidentals, by quarter tones from a triple flat. */
extern const char *const accidental_names[];
enum { NATURAL_ACCIDENTAL = 6 };

/** The index of `name` in one of the lists above, or -1. */
int notation_name_index(const char *const *names, const char *name);

typedef struct {
    note_sign sign;
    const char *group;   /**< The child of <notations> that holds it; null if it is one itself. */
    const char *element; /**< Its element. */
    const char *type;    /**< Its `type` attribute, or null. */
} sign_name;

/** Every sign, with those of a group together, ended by a row of zeros. */
extern const sign_name sign_names[];

#endif
