/** The sound servers and their tools, which `./run test` unpacks in build/servers. */
#ifndef SMUCK_TEST_UNPACKED_H
#define SMUCK_TEST_UNPACKED_H

/**
 * Makes the programs that this one starts prefer what is unpacked. Without that folder they use
 * what is installed.
 */
void unpacked_use(void);

/** Where `path` is under /usr, and under the folder of libraries: unpacked, or else installed. */
const char *unpacked_path(const char *path);
const char *unpacked_library(const char *path);

/** Puts `folders` at the front of a search path in the environment. */
void search_first(const char *variable, const char *folders);

#endif
