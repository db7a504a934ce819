#include <score/interval.h>

#include <support/array.h>
#include <support/names.h>

/* Where books disagree, as on "yo" and the hexatonics, the notes are those that SMucK gives. */
static const struct {
    const char *name;
    const char *degrees; /**< As they differ from the major scale. */
    const char *alias;
} scales[] = {
    {"major", "1 2 3 4 5 6 7"},
    {"minor", "1 2 b3 4 5 b6 b7", "natural-minor"},
    {"harmonic-minor", "1 2 b3 4 5 b6 7", "minor-harmonic"},
    {"melodic-minor", "1 2 b3 4 5 6 7", "minor-melodic"},
    {"harmonic-major", "1 2 3 4 5 b6 7", "major-harmonic"},
    {"ionian", "1 2 3 4 5 6 7"},
    {"dorian", "1 2 b3 4 5 6 b7"},
    {"phrygian", "1 b2 b3 4 5 b6 b7"},
    {"lydian", "1 2 3 #4 5 6 7"},
    {"mixolydian", "1 2 3 4 5 6 b7"},
    {"aeolian", "1 2 b3 4 5 b6 b7"},
    {"locrian", "1 b2 b3 4 b5 b6 b7"},
    {"major-pentatonic", "1 2 3 5 6", "pentatonic"},
    {"minor-pentatonic", "1 b3 4 5 b7"},
    {"major-hexatonic", "1 2 3 5 6 7"},
    {"minor-hexatonic", "1 2 b3 4 5 b7"},
    {"blues", "1 b3 4 b5 5 b7"},
    {"chromatic", "1 #1 2 b3 3 4 #4 5 #5 6 b7 7"},
    {"whole-tone", "1 2 3 #4 #5 b7"},
    {"augmented", "1 b3 3 5 #5 7"},
    {"half-whole", "1 b2 b3 3 #4 5 6 b7"},
    {"whole-half", "1 2 b3 4 b5 b6 6 7", "diminished"},
    {"phrygian-dominant", "1 b2 3 4 5 b6 b7"},
    {"lydian-dominant", "1 2 3 #4 5 6 b7", "acoustic"},
    {"lydian-augmented", "1 2 3 #4 #5 6 7"},
    {"major-locrian", "1 2 3 4 b5 b6 b7"},
    {"supralocrian", "1 b2 b3 b4 b5 b6 b7", "altered"},
    {"half-diminished", "1 2 b3 4 b5 b6 b7"},
    {"neapolitan-major", "1 b2 b3 4 5 6 7"},
    {"neapolitan-minor", "1 b2 b3 4 5 b6 7"},
    {"double-harmonic", "1 b2 3 4 5 b6 7"},
    {"enigmatic", "1 b2 3 #4 #5 #6 7"},
    {"gypsy", "1 2 b3 #4 5 b6 b7"},
    {"hungarian-minor", "1 2 b3 #4 5 b6 7"},
    {"hungarian-major", "1 #2 3 #4 5 6 b7"},
    {"persian", "1 b2 3 4 b5 b6 7"},
    {"prometheus", "1 2 3 #4 6 b7"},
    {"in", "1 b2 4 5 b6"},
    {"insen", "1 b2 4 5 b7"},
    {"iwato", "1 b2 4 b5 b7"},
    {"yo", "1 b3 4 5 b7"},
};

const char *smuck_scale_name(size_t index)
{
    return index < COUNT_OF(scales) ? scales[index].name : NULL;
}

static scale_shape shape_of(const char *degrees)
{
    scale_shape shape = {0};
    int alteration = 0;
    for (; *degrees; degrees++) {
        if (*degrees >= '1' && *degrees <= '7') {
            shape.degrees[shape.count++] = interval_of_degree(*degrees - '0', alteration);
        }
        alteration = (*degrees == '#') - (*degrees == 'b');
    }
    return shape;
}

smuck_status scale_find(const char *name, scale_shape *shape, smuck_error *error)
{
    name_search search = {.typed = name};
    for (size_t i = 0; i < COUNT_OF(scales); i++) {
        if (names_match(name, scales[i].name) ||
            (scales[i].alias && names_match(name, scales[i].alias))) {
            *shape = shape_of(scales[i].degrees);
            return SMUCK_OK;
        }
        name_search_offer(&search, scales[i].name);
    }
    *shape = (scale_shape){0};
    if (search.best) {
        return smuck_fail(error, SMUCK_ERROR_INPUT, "unknown scale '%s'; did you mean '%s'?", name,
                          search.best);
    }
    return smuck_fail(error, SMUCK_ERROR_INPUT,
                      "unknown scale '%s'; 'smuck scale --list' names them all", name);
}

smuck_status smuck_scale_tones(const char *name, smuck_spelling root, smuck_tones *scale,
                               smuck_error *error)
{
    scale_shape shape;
    const smuck_status status = scale_find(name, &shape, error);
    if (status) {
        return status;
    }
    smuck_tones found = {1, {root}};
    for (int i = 1; i < shape.count && tones_are_in_range(&found); i++) {
        found.tones[found.count++] = spelling_moved(root, shape.degrees[i]);
    }
    if (!tones_are_in_range(&found)) {
        return smuck_fail(error, SMUCK_ERROR_INPUT, "the scale leaves the pitches 0 to 127");
    }
    *scale = found;
    return SMUCK_OK;
}
