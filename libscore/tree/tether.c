#include <score/nodes.h>

struct smuck_tether {
    atomic_size_t owners; /**< With the node, while it exists. */
    atomic_bool cut;
};

static smuck_tether *share(smuck_tether **own)
{
    if (*own) {
        (*own)->owners++;
    } else if ((*own = malloc(sizeof **own))) {
        atomic_init(&(*own)->owners, 2);
        atomic_init(&(*own)->cut, false);
    }
    return *own;
}

smuck_tether *smuck_part_tether(smuck_part *part)
{
    return share(&part->tether);
}

smuck_tether *smuck_measure_tether(smuck_measure *measure)
{
    return share(&measure->tether);
}

smuck_tether *smuck_note_tether(smuck_note *note)
{
    return share(&note->tether);
}

bool smuck_tether_holds(const smuck_tether *tether)
{
    return !tether->cut;
}

void smuck_tether_free(smuck_tether *tether)
{
    if (tether && --tether->owners == 0) {
        free(tether);
    }
}

void tether_cut(smuck_tether *tether)
{
    if (tether) {
        tether->cut = true;
        smuck_tether_free(tether);
    }
}
