/* The brackets of a part list. Each runs over neighbours that are in one group. */
#include "writer.h"

#include <score/notation_names.h>

/** The index of the part's own entry for `group`, or -1. */
static int find_group(const smuck_part *part, const part_group *group)
{
    ARRAY_EACH (own, part->groups) {
        if (own->id == group->id && own->symbol == group->symbol &&
            own->barline == group->barline && g_strcmp0(own->name, group->name) == 0) {
            return (int)(own - part->groups.items);
        }
    }
    return -1;
}

/** The last part of the bracket for `group` that starts at the part `first`. */
static size_t last_of(const smuck_score *score, size_t first, const part_group *group)
{
    bool has_member[LIMIT_PARTS + 1] = {0};
    size_t after = first;
    for (; after < score->parts.count; after++) {
        const smuck_part *part = score->parts.items[after];
        const int index = find_group(part, group);
        const int member = index < 0 ? 0 : part->groups.items[index].member;
        if (index < 0 || has_member[member]) {
            break;
        }
        has_member[member] = member > 0;
    }
    return after - 1;
}

static void open_group(xml_printer *xml, const char *type, int slot)
{
    xml_open(xml, "part-group");
    xml_attribute(xml, "type", type);
    xml_attribute_integer(xml, "number", slot + 1);
}

static void write_start(xml_printer *xml, const part_group *group, int slot)
{
    open_group(xml, "start", slot);
    xml_stated_leaf(xml, "group-name", group->name);
    xml_stated_leaf(xml, "group-abbreviation", group->abbreviation);
    xml_stated_leaf(xml, "group-symbol", group_symbol_names[group->symbol]);
    xml_stated_leaf(xml, "group-barline", group_barline_names[group->barline]);
    xml_close(xml);
}

void write_group_starts(xml_printer *xml, open_groups *open, const smuck_part *part, size_t index)
{
    ARRAY_EACH (group, part->groups) {
        int spare = -1;
        bool is_open = false;
        for (int i = MAX_PART_GROUPS; i-- > 0;) {
            const part_group *other = open->slots[i].group;
            spare = other ? spare : i;
            is_open |= other && find_group(part, other) == find_group(part, group);
        }
        if (!is_open && spare >= 0) {
            open->slots[spare].group = group;
            open->slots[spare].last = last_of(part->score, index, group);
            write_start(xml, group, spare);
        }
    }
}

void write_group_stops(xml_printer *xml, open_groups *open, size_t index)
{
    for (int i = MAX_PART_GROUPS; i-- > 0;) {
        if (open->slots[i].group && open->slots[i].last == index) {
            open->slots[i].group = NULL;
            open_group(xml, "stop", i);
            xml_close(xml);
        }
    }
}
