#include "json_lines.h"

#include <glib.h>

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

enum { CHUNK = 1 << 16 };

/** Enough digits for a microsecond in a time since 1970, and few enough that 0.1 reads as 0.1. */
static const size_t dump_flags = JSON_COMPACT | JSON_REAL_PRECISION(16);

static line_result parse(const char *line, size_t size, json_t **message, smuck_error *error)
{
    json_error_t mistake;
    *message = json_loadb(line, size, 0, &mistake);
    if (json_is_object(*message)) {
        return LINE_MESSAGE;
    }
    if (*message) {
        smuck_fail(error, SMUCK_ERROR_INPUT, "a message is a JSON object");
    } else {
        smuck_fail(error, SMUCK_ERROR_INPUT, "column %d: %s", mistake.column, mistake.text);
    }
    json_decref(*message);
    *message = NULL;
    return LINE_INVALID;
}

/** Returns LINE_MESSAGE if bytes came. The end of the stream also ends an unfinished line. */
static line_result fill(json_lines *from, int milliseconds)
{
    ARRAY_ERASE(from->received, 0, from->taken);
    from->taken = 0;
    struct pollfd watched = {from->socket, POLLIN};
    const int ready = poll(&watched, 1, milliseconds);
    if (ready == 0 || (ready < 0 && errno == EINTR)) {
        return LINE_TIMEOUT;
    }
    if (!ARRAY_RESERVE(from->received, from->received.count + CHUNK)) {
        return LINE_CLOSED;
    }
    const ssize_t size = recv(from->socket, from->received.items + from->received.count, CHUNK, 0);
    if (size > 0) {
        from->received.count += (size_t)size;
        return LINE_MESSAGE;
    }
    return from->received.count > 0 && ARRAY_PUSH(from->received, '\n') ? LINE_MESSAGE
                                                                        : LINE_CLOSED;
}

line_result json_lines_receive(json_lines *from, int milliseconds, json_t **message,
                               smuck_error *error)
{
    *message = NULL;
    for (;;) {
        const size_t waiting = from->received.count - from->taken;
        const char *line = waiting > 0 ? from->received.items + from->taken : "";
        const char *end = memchr(line, '\n', waiting);
        const size_t size = end ? (size_t)(end - line) : waiting;
        const bool was_skipping = from->skipping;
        if (end || was_skipping || size > from->longest) {
            from->taken += size + (end != NULL);
            from->skipping = !end;
        }
        if (size > from->longest && !was_skipping) {
            smuck_fail(error, SMUCK_ERROR_LIMIT, "a line has at most %zu bytes", from->longest);
            return LINE_INVALID;
        }
        if (end && !was_skipping && strspn(line, " \t\r") < size) {
            return parse(line, size, message, error);
        }
        const line_result result = end ? LINE_MESSAGE : fill(from, milliseconds);
        if (result != LINE_MESSAGE) {
            return result;
        }
    }
}

typedef ARRAY(char) text_buffer;

static int append(const char *bytes, size_t size, void *context)
{
    text_buffer *lines = context;
    if (!ARRAY_RESERVE(*lines, lines->count + size + 1)) {
        return -1;
    }
    memcpy(lines->items + lines->count, bytes, size);
    lines->count += size;
    return 0;
}

bool json_lines_send_all(const json_lines *to, json_t *messages)
{
    text_buffer lines = {0};
    bool sent = messages;
    for (size_t i = 0; sent && i < json_array_size(messages); i++) {
        sent = json_dump_callback(json_array_get(messages, i), append, &lines, dump_flags) == 0 &&
               append("\n", 1, &lines) == 0;
    }
    for (size_t done = 0; sent && done < lines.count;) {
        const ssize_t size = send(to->socket, lines.items + done, lines.count - done, MSG_NOSIGNAL);
        sent = size > 0 || errno == EINTR;
        done += size > 0 ? (size_t)size : 0;
    }
    ARRAY_FREE(lines);
    json_decref(messages);
    return sent;
}

bool json_lines_send(const json_lines *to, json_t *message)
{
    return message && json_lines_send_all(to, json_pack("[o]", message));
}

void json_lines_close(json_lines *closing)
{
    if (closing->socket >= 0) {
        close(closing->socket);
    }
    ARRAY_FREE(closing->received);
    *closing = (json_lines){-1};
}

json_t *json_of_text(const char *bytes)
{
    char *valid = g_utf8_make_valid(bytes, -1);
    json_t *text = json_string(valid);
    g_free(valid);
    return text;
}

json_t *json_of_number(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

const char *json_text_member(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}
