#include "read_groups.h"

#include <score/notation_names.h>

#include <glib.h>

static void close_group(group_reader *groups, size_t index)
{
    part_group_release(&groups->open[index].group);
    groups->count--;
    memmove(groups->open + index, groups->open + index + 1,
            (groups->count - index) * sizeof *groups->open);
}

/** Every part of the group gets a copy, so the length is kept within reason. */
static void read_name(reader *in, char **name, const char *text)
{
    enum { MOST_LETTERS = 200 };
    char cut[4 * MOST_LETTERS + 1];
    reader_check(in, text_assign(name, g_utf8_strncpy(cut, text, MOST_LETTERS)));
}

static uint8_t read_choice(const char *const *names, const char *text)
{
    const int index = notation_name_index(names, text);
    return (uint8_t)MAX(index, 0);
}

void read_part_group(reader *in, group_reader *groups, const xml_element *element)
{
    char number[sizeof groups->open->number];
    g_strlcpy(number, xml_says(element, "number", "") ? "1" : xml_get(element, "number"),
              sizeof number);
    for (size_t i = groups->count; i-- > 0;) {
        if (strcmp(groups->open[i].number, number) == 0) {
            close_group(groups, i);
        }
    }
    if (!xml_says(element, "type", "start")) {
        return;
    }
    if (groups->count == MAX_PART_GROUPS) {
        in->score->unread |= UNREAD_GROUPS;
        return;
    }
    memcpy(groups->open[groups->count].number, number, sizeof number);
    part_group *group = &groups->open[groups->count++].group;
    *group = (part_group){
        ++groups->last_id,
        .symbol = read_choice(group_symbol_names, xml_text(element, "group-symbol")),
        .barline = read_choice(group_barline_names, xml_text(element, "group-barline")),
    };
    read_name(in, &group->name, xml_text(element, "group-name"));
    read_name(in, &group->abbreviation, xml_text(element, "group-abbreviation"));
}

void reader_join_groups(reader *in, group_reader *groups)
{
    for (size_t i = 0; i < groups->count && !in->error->status; i++) {
        groups->open[i].group.member++;
        reader_check(in, part_add_group(ARRAY_LAST(in->parts)->part, &groups->open[i].group));
    }
}

void group_reader_free(group_reader *groups)
{
    while (groups->count > 0) {
        close_group(groups, 0);
    }
}
