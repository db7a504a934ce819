/** Curves are set by path and set paths in turn, so automation is handed the way back here. */
#ifndef SMUCK_PATH_TARGETS_H
#define SMUCK_PATH_TARGETS_H

#include "automation/automation.h"

static inline automation_target playhead_target(smuck_playhead *head)
{
    return (automation_target){head, .set_in_head = smuck_playhead_set, smuck_playhead_get};
}

static inline automation_target desk_target(smuck_desk *desk)
{
    return (automation_target){.desk = desk, .set_in_desk = smuck_desk_set, smuck_desk_get};
}

#endif
