/** A real daemon, and programs that talk to it over its socket. */
#ifndef SMUCK_TEST_DAEMON_H
#define SMUCK_TEST_DAEMON_H

#include "process.h"

#include <jansson.h>

#include <stdint.h>
#include <stdio.h>

/**
 * Runs `smuck serve` with `options`, on a socket that becomes the default for this program and
 * those that it starts. Returns once it answers, and aborts if it does not.
 */
process daemon_start(const char *const *options);

typedef struct {
    int socket;
    FILE *lines;
} caller;

caller caller_open(void);
void caller_close(caller client);

/** False if the daemon has hung up. */
bool caller_send(caller client, const char *bytes, size_t size);

/** The next message, to json_decref(). Null after 20 seconds, or if the daemon has hung up. */
json_t *caller_read(caller client);

/** Sends a line in which ' stands for ", and returns the answer, past any events. */
json_t *caller_ask(caller client, const char *format, ...) __attribute__((format(printf, 2, 3)));

/** "" and NaN for a member that is not there. */
const char *text_in(const json_t *object, const char *key);
double number_in(const json_t *object, const char *key);

/** A UDP port on loopback that was free a moment ago. */
int free_udp_port(void);

/** Sends one datagram to a port on loopback. */
void send_datagram(int port, const void *bytes, size_t size);

/** Sends an OSC message of one float. With `time` above 0, in a bundle for that time since 1970. */
void send_osc(int port, const char *address, float value, double time);

#endif
