/** A stereo sound file being written. It appears whole or not at all, unless it is published. */
#ifndef SMUCK_SOUND_WRITER_H
#define SMUCK_SOUND_WRITER_H

#include <smuck/sound_file.h>

typedef struct sound_writer sound_writer;

/** The extension tells the type; with none, WAV. Null on failure. */
sound_writer *sound_writer_open(const char *path, int sample_rate, smuck_sample_format format,
                                smuck_error *error);

/**
 * For a recording, before any frame: gives the file its name now, and moves aside whatever had it.
 * From then on, whatever happens, the file keeps what it held at the last flush. A pipe or a device
 * still gets everything at the end.
 */
smuck_status sound_writer_publish(sound_writer *writer, const smuck_warnings *warnings,
                                  smuck_error *error);

/**
 * Writes interleaved frames, limiting them in place unless the format is float. After
 * SMUCK_ERROR_LIMIT the file is full but sound.
 */
smuck_status sound_writer_write(sound_writer *writer, float *stereo, size_t frames,
                                smuck_error *error);

/** Makes what has been written readable as it stands. */
smuck_status sound_writer_flush(sound_writer *writer, smuck_error *error);

/** Each of these frees the writer. */
smuck_status sound_writer_commit(sound_writer *writer, smuck_error *error);
void sound_writer_discard(sound_writer *writer);

#endif
