/**
 * The one rule for relative files: they are sought in the folder of whatever names them (a client,
 * a script or a score), and then in the working folder. `folder` may be null. g_free() the results.
 */
#ifndef SMUCK_RELATIVE_FILES_H
#define SMUCK_RELATIVE_FILES_H

/** `path` in `folder` if it is there, and otherwise as it is. */
char *relative_file(const char *folder, const char *path);

/**
 * The same for a value that may name a file, alone or as in `PART=font.sf2:0:40`. A number, and a
 * word with no dot or slash, such as `sine`, mean what they mean in any folder.
 */
char *relative_value(const char *folder, const char *value);

#endif
