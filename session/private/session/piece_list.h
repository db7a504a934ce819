/** The pieces that a session has, each with an id and a name. All of it is the conductor's. */
#ifndef SMUCK_PIECE_LIST_H
#define SMUCK_PIECE_LIST_H

#include <session/launch_queue.h>
#include <session/piece.h>

/** How a piece is listed. */
typedef struct {
    char name[64];
    char source[256];
    uint64_t parent; /**< The script that added it, or 0. */
    bool is_reload;  /**< It is the same script, saved anew, so what that added goes with it. */
} piece_label;

typedef struct piece_list piece_list;

typedef struct {
    piece_list *list;
    uint64_t id;
    piece_label label;
    piece *piece;
    smuck_piece_state state;
    smuck_sample started; /**< -1 until it has. */
    int successors;       /**< Replacements that wait for their time. It stays listed for them. */
    bool is_overdue;      /**< Its --duration is over. */
    smuck_task *duration_timer;
} list_entry;

struct piece_list {
    smuck_session *session;
    ARRAY(list_entry *) entries; /**< By id. */
    uint64_t last_id;
    GQueue leaving; /**< Pieces that are silent, and kept until their last cues have been heard. */
    smuck_task *after_removal;
};

/** Its `after_removal` is null if memory ran out. */
piece_list *piece_list_new(smuck_session *session);

/** Cancels every waiting command and removes every piece, those that their hooks add included. */
void piece_list_clear(piece_list *self);
void piece_list_free(piece_list *self);

/** Its name is the option's, or else its file's stem. Fails for a name that no target could give.
 */
smuck_status piece_label_of(const smuck_options *options, piece_label *label, smuck_error *error);

/** Takes a prepared piece, and lists it as waiting. Null on failure. */
list_entry *piece_list_add(piece_list *self, piece *prepared, const piece_label *label,
                           smuck_error *error);

/** Null if it has gone. */
list_entry *piece_list_find(const piece_list *self, uint64_t id);

/** Adds the ids that `target` names: an id, a name or "all". Only "all" may name none. */
smuck_status piece_list_select(const piece_list *self, const char *target, id_list *ids,
                               smuck_error *error);

/** The same for a target that must name exactly one. Null on failure. */
list_entry *piece_list_select_one(const piece_list *self, const char *target, smuck_error *error);

/** A script's hooks run inside these, and may add or remove any entry. */
typedef void entry_action(list_entry *self);
entry_action entry_start, entry_suspend, entry_resume, entry_remove;

/** Does `action` to those of the pieces that are still there. */
void piece_list_act(const piece_list *self, const id_list *ids, entry_action *action);

/** Takes a prepared piece, and starts it as the old one ends. The id and the name stay. */
void entry_replace(list_entry *self, piece *prepared, const piece_label *label);

/** Call it when a replacement that was counted in `successors` will not come. */
void entry_lose_successor(list_entry *self);

/** A playhead that has ended may have been set going again by something else. */
smuck_piece_state entry_state(const list_entry *self);

#endif
