/* The brackets of a part list. Each runs over neighbours that are in one group. */
#include "writer.h"

#include <score/notation_names.h>

static bool groups_agree(const part_group *a, const part_group *b)
{
    return a->id == b->id && a->symbol == b->symbol && a->barline == b->barline &&
           g_strcmp0(a->name, b->name) == 0;
}

/** Takes a part into the bracket by its entry `own`, unless another part has that place. */
static bool join(bracket *open, const part_group *own)
{
    if (!groups_agree(open->group, own) || open->has_member[own->member]) {
        return false;
    }
    open->has_member[own->member] = own->member > 0;
    return true;
}

/** Starts `group`, or for null stops the bracket. */
static void write_end(xml_printer *xml, bracket *by_number, int index, const part_group *group)
{
    by_number[index] = (bracket){group};
    xml_open(xml, "part-group");
    xml_attribute(xml, "type", group ? "start" : "stop");
    xml_attribute_integer(xml, "number", index + 1);
    if (group) {
        join(&by_number[index], group);
        xml_stated_leaf(xml, "group-name", group->name);
        xml_stated_leaf(xml, "group-abbreviation", group->abbreviation);
        xml_stated_leaf(xml, "group-symbol", group_symbol_names[group->symbol]);
        xml_stated_leaf(xml, "group-barline", group_barline_names[group->barline]);
    }
    xml_close(xml);
}

void write_groups(xml_printer *xml, bracket by_number[MAX_PART_GROUPS], const smuck_part *part)
{
    const size_t count = part ? part->groups.count : 0;
    bool has_joined[MAX_PART_GROUPS] = {0};
    for (int i = MAX_PART_GROUPS; i-- > 0;) {
        bool goes_on = !by_number[i].group;
        for (size_t own = 0; own < count && !goes_on; own++) {
            goes_on = !has_joined[own] && join(&by_number[i], &part->groups.items[own]);
            has_joined[own] |= goes_on;
        }
        if (!goes_on) {
            write_end(xml, by_number, i, NULL);
        }
    }
    /* Each bracket that is left has one of the part's groups, so the others find a number. */
    int spare = 0;
    for (size_t own = 0; own < count; own++) {
        if (!has_joined[own]) {
            while (by_number[spare].group) {
                spare++;
            }
            write_end(xml, by_number, spare, &part->groups.items[own]);
        }
    }
}
