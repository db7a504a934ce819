/** A playhead or a desk with its paths, for automation to drive. */
#ifndef SMUCK_PATH_TARGETS_H
#define SMUCK_PATH_TARGETS_H

#include "automation/automation.h"

automation_target playhead_target(smuck_playhead *head);
automation_target desk_target(smuck_desk *desk);

#endif
