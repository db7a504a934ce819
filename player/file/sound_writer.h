/** A stereo sound file being written, through libsndfile. It appears whole or not at all. */
#ifndef SMUCK_SOUND_WRITER_H
#define SMUCK_SOUND_WRITER_H

#include <smuck/sound_file.h>

typedef struct sound_writer sound_writer;

/** The extension tells the type; with none that is known, WAV. Null on failure. */
sound_writer *sound_writer_open(const char *path, int sample_rate, smuck_sample_format format,
                                smuck_error *error);

/**
 * Writes interleaved frames, limiting them in place unless the format is float. After
 * SMUCK_ERROR_LIMIT the file is full but sound.
 */
smuck_status sound_writer_write(sound_writer *writer, float *stereo, size_t frames,
                                smuck_error *error);

/** Each of these frees the writer. */
smuck_status sound_writer_commit(sound_writer *writer, smuck_error *error);
void sound_writer_discard(sound_writer *writer);

#endif
