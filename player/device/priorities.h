/** Real-time priorities, where the system allows them. JACK's server runs at 10 by default. */
#ifndef SMUCK_PRIORITIES_H
#define SMUCK_PRIORITIES_H

enum { PRIORITY_CONDUCTOR = 2, PRIORITY_AUDIO = 5, PRIORITY_SENDER = 6 };

#endif
