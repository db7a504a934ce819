/** Finding a device and starting it. These calls block for as long as a server is stopped. */
#ifndef SMUCK_BACK_ENDS_H
#define SMUCK_BACK_ENDS_H

#include "client.h"

/** Which device is wanted. */
typedef struct {
    smuck_audio audio;
    enum { CHOOSE_DEFAULT_OR_FIRST, CHOOSE_DEFAULT, CHOOSE_AS_TYPED, CHOOSE_BY_WHOLE_NAME } how;
    char name[DEVICE_NAME_SIZE]; /**< As typed, it is a number or part of a name. */
} device_choice;

/** "ALSA", "PulseAudio" or "JACK"; null for anything else, which the rest must not be given. */
const char *back_end_title(smuck_audio audio);

smuck_status back_end_list(smuck_audio audio, device_list *found, smuck_error *error);

/**
 * Starts the chosen device on `stream`. The choice is then narrowed to the default or to a whole
 * name, since the order changes as devices come and go. Null on failure.
 */
sound_client *back_end_play(device_choice *choice, sound_stream *stream, smuck_error *error);

#endif
