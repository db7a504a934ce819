/** Lines of JSON over a socket, as docs/protocol.md describes them. */
#ifndef SMUCK_WIRE_H
#define SMUCK_WIRE_H

#include <smuck/error.h>
#include <support/array.h>

#include <jansson.h>

enum { PROTOCOL_VERSION = 1, LONGEST_REQUEST = 1 << 20 };

typedef struct {
    int socket;
    size_t longest; /**< Of the lines that it will read, in bytes. */
    ARRAY(char) received;
    size_t taken;  /**< How much of that has been read as lines. */
    bool skipping; /**< The rest of a line that was too long. */
} wire;

typedef enum {
    WIRE_MESSAGE,
    WIRE_NONSENSE, /**< A line that is too long, or no JSON object. The next can still be read. */
    WIRE_QUIET,    /**< The time ran out. */
    WIRE_CLOSED,
} wire_news;

/** Waits up to `milliseconds` for more to come, or for ever if that is negative. */
wire_news wire_receive(wire *from, int milliseconds, json_t **message, smuck_error *error);

/** Takes `message`. False if it is null, or the other end has gone or has stopped reading. */
bool wire_send(const wire *to, json_t *message);

/** Takes `messages`, an array, and sends each in one write. */
bool wire_send_all(const wire *to, json_t *messages);

void wire_close(wire *closing);

/** A JSON string of any bytes: those that are not UTF-8 are replaced. */
json_t *wire_text(const char *bytes);

/** A JSON number, or null for what JSON cannot hold. */
json_t *wire_number(double value);

/** The member `key` if it is a string, and otherwise "". */
const char *wire_member(const json_t *object, const char *key);

#endif
