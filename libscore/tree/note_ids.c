/* A score counts out the ids of its notes. note.h says when a note keeps its id. */
#include <score/nodes.h>

#include <glib.h>

uint64_t smuck_note_id(const smuck_note *note)
{
    return note->id;
}

void note_assign_id(smuck_note *note)
{
    smuck_score *score = note->measure->part ? note->measure->part->score : NULL;
    if (score) {
        note->id = ++score->last_note_id & ((UINT64_C(1) << NOTE_ID_BITS) - 1);
    }
}

void measure_assign_ids(smuck_measure *measure)
{
    EACH_CHILD (note, measure->notes) {
        note_assign_id(note);
    }
}

void score_make_ids_unique(smuck_score *score)
{
    GHashTable *seen = g_hash_table_new(NULL, NULL);
    SCORE_EACH_NOTE (note, score) {
        if (!note->id ||
            (!score->is_performed && !g_hash_table_add(seen, GSIZE_TO_POINTER(note->id)))) {
            note_assign_id(note);
        }
    }
    g_hash_table_destroy(seen);
}

smuck_note *smuck_score_find_note(const smuck_score *score, uint64_t id)
{
    SCORE_EACH_NOTE (note, score) {
        if (note->id == id) {
            return note;
        }
    }
    return NULL;
}
