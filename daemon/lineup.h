/** The pieces that the daemon has, each with an id and a name. All of it is the conductor's. */
#ifndef SMUCK_LINEUP_H
#define SMUCK_LINEUP_H

#include "playing/roster.h"

typedef enum { ENTRY_WAITING, ENTRY_PLAYING, ENTRY_SUSPENDED, ENTRY_ENDED } entry_state;

/** How a piece is listed. */
typedef struct {
    char name[64];
    char source[256];
    double duration; /**< Seconds until it is removed, or 0. */
} billing;

typedef struct lineup lineup;

typedef struct {
    lineup *lineup;
    uint64_t id;
    billing billing;
    piece *piece;
    entry_state state;
    smuck_sample started; /**< -1 until it has. */
    int successors;       /**< Replacements that wait for their time. It stays listed for them. */
    smuck_task *curtain;
} entry;

typedef ARRAY(uint64_t) id_list;
typedef ARRAY(smuck_score *) score_list;

struct lineup {
    stage *stage;
    roster roster;
    ARRAY(entry *) entries; /**< By id. */
    uint64_t last_id;
    GHashTable *ids_by_head;

    ARRAY(piece *) leaving; /**< Silent, and kept until their last cues have been heard. */
    smuck_task *sweep;
    score_list litter; /**< Large scores take too long to free here; another thread takes them. */
};

/** Makes itself the roster of `on`, so it must not move. False if memory ran out. */
bool lineup_open(lineup *self, stage *on);

/** Removes every piece, those that their hooks add included. */
void lineup_clear(lineup *self);

/** Frees every piece. */
void lineup_close(lineup *self);

/** A file is named by its stem. */
billing billing_of(const char *source);

/** Takes a prepared piece, and lists it as waiting. Null on failure. */
entry *lineup_add(lineup *self, piece *prepared, billing billed, smuck_error *error);

/** Null if it has gone. */
entry *lineup_find(const lineup *self, uint64_t id);

/** The id of the score that `head` plays, or 0. */
uint64_t lineup_id_of(const lineup *self, const smuck_playhead *head);

/** Adds the ids that `target` names: an id, a name or "all". Only "all" may name none. */
smuck_status lineup_select(const lineup *self, const char *target, id_list *ids,
                           smuck_error *error);

/** The same for a target that must name exactly one. Null on failure. */
entry *lineup_select_one(const lineup *self, const char *target, smuck_error *error);

/** Starts a piece that is waiting. */
void entry_start(entry *self);

/** Takes a prepared piece, and starts it as the old one ends. The id and the name stay. */
void entry_replace(entry *self, piece *prepared, billing billed);

void entry_suspend(entry *self);
void entry_resume(entry *self);
void entry_remove(entry *self);

const char *entry_state_name(const entry *self);

#endif
