/** Cues and changes of state, on their way to a session's listeners. It is the conductor's. */
#ifndef SMUCK_EVENT_STREAM_H
#define SMUCK_EVENT_STREAM_H

#include <session/state.h>

typedef struct event_stream event_stream;

/** The engine owns its tasks, and must not run once it is freed. */
event_stream *event_stream_new(smuck_engine *engine);
void event_stream_free(event_stream *self);

/** The cues of `head` are those of the piece `id` from now on; with 0, of none. */
void event_stream_name_playhead(event_stream *self, smuck_playhead *head, uint64_t id);

/** Listeners hear of it later in this sample, so that they may use the session. */
void event_stream_add_state(event_stream *self, uint64_t id, smuck_piece_state state);

#endif
