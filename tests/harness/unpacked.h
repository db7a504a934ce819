/** The sound servers and their tools, which `./run test` unpacks in build/servers. */
#ifndef SMUCK_TEST_UNPACKED_H
#define SMUCK_TEST_UNPACKED_H

/**
 * Makes the programs that this one starts prefer what is unpacked. Without that folder they use
 * what is installed.
 */
void unpacked_use(void);

#endif
