/** A real JACK server with no hardware, for the tests in live/ and the benchmark. */
#ifndef SMUCK_TEST_JACK_SERVER_H
#define SMUCK_TEST_JACK_SERVER_H

#include "process.h"

enum { JACK_SAMPLE_RATE = 48000, JACK_PERIOD = 128 };

/**
 * Starts a server under a name of its own, and makes it the default for this program and those that
 * it starts. Returns once it answers, and aborts if it does not.
 */
process jack_server_start(void);

/** The same, with a device of another rate or number of channels. */
process jack_server_start_with(int sample_rate, int channels);

void jack_server_stop(process server);

/** The server that a program's tests share: started at the first call, and stopped at exit. */
void jack_server_need(void);

/** Stops that one now. The next jack_server_need() starts another. */
void jack_server_dismiss(void);

/** Waits until the server has a port whose name holds `text`. False after `patience` seconds. */
bool jack_server_await_port(const char *text, double patience);

#endif
