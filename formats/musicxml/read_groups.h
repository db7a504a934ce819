/** The <part-group>s of a part list. */
#ifndef SMUCK_MUSICXML_READ_GROUPS_H
#define SMUCK_MUSICXML_READ_GROUPS_H

#include "reader.h"

/** Those that have started and not stopped. Starts zeroed. */
typedef struct {
    struct {
        char number[32]; /**< Any text may stand for one. */
        part_group group;
    } open[MAX_PART_GROUPS];
    size_t count;
    int last_id;
} group_reader;

void read_part_group(reader *in, group_reader *groups, const xml_element *element);

/** Puts the part that was listed last in the groups that are open. */
void reader_join_groups(reader *in, group_reader *groups);

void group_reader_free(group_reader *groups);

#endif
