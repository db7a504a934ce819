/** Lines of JSON over a socket, as docs/protocol.md describes them. */
#ifndef SMUCK_JSON_LINES_H
#define SMUCK_JSON_LINES_H

#include <smuck/error.h>
#include <support/array.h>

#include <jansson.h>

enum { PROTOCOL_VERSION = 1, MAX_REQUEST_BYTES = 1 << 20 };

typedef struct {
    int socket;
    size_t longest; /**< Of the lines that it will read, in bytes. */
    ARRAY(char) received;
    size_t taken;  /**< How much of that has been read as lines. */
    bool skipping; /**< The rest of a line that was too long. */
} json_lines;

typedef enum {
    LINE_MESSAGE,
    LINE_INVALID, /**< A line that is too long, or no JSON object. The next can still be read. */
    LINE_TIMEOUT, /**< The time ran out. */
    LINE_CLOSED,
} line_result;

/** Waits up to `milliseconds` for more to come, or for ever if that is negative. */
line_result json_lines_receive(json_lines *from, int milliseconds, json_t **message,
                               smuck_error *error);

/** Takes `message`. False if it is null, or the other end has gone or has stopped reading. */
bool json_lines_send(const json_lines *to, json_t *message);

/** Takes `messages`, an array, and sends each in one write. */
bool json_lines_send_all(const json_lines *to, json_t *messages);

void json_lines_close(json_lines *closing);

/** A JSON string of any bytes: those that are not UTF-8 are replaced. */
json_t *json_of_text(const char *bytes);

/** A JSON number, or null for what JSON cannot hold. */
json_t *json_of_number(double value);

/** The member `key` if it is a string, and otherwise "". */
const char *json_text_member(const json_t *object, const char *key);

#endif
