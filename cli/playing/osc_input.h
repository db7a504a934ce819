/**
 * Control by OSC: `/smuck/TARGET/PATH NUMBER`, `/smuck/TARGET/suspend` and `/smuck/TARGET/resume`.
 * Anyone who can reach the port may send these, so they carry no text that could name a file.
 */
#ifndef SMUCK_OSC_INPUT_H
#define SMUCK_OSC_INPUT_H

#include "osc_packet.h"
#include "piece.h"
#include "turnstile.h"

/** --osc. */
extern const option_group osc_options;

/** Called on the conductor, at the sample that the time tag names. A failure is reported. */
typedef smuck_status osc_handler(void *context, const osc_order *order, smuck_error *error);

typedef struct osc_input osc_input;

/** Starts listening on a thread of its own. Leaves `*opened` null if there is no --osc. */
smuck_status osc_input_open(const arguments *args, turnstile *gate, osc_handler *handler,
                            void *context, osc_input **opened, smuck_error *error);

/** Drops the orders that are waiting for their time. Not for the conductor. */
void osc_input_close(osc_input *self);

/** Sets a parameter to the order's number. It cannot choose an instrument or edit a score. */
smuck_status osc_order_set(const osc_order *order, piece *subject, smuck_error *error);

#endif
