#include "osc_packet.h"

#include <glib.h>

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum { WORD = sizeof(uint32_t), MAX_DEPTH = 4 };

static const char prefix[] = "/smuck/";
static const char damaged[] = "a packet is damaged";
static const double seconds_from_1900_to_1970 = 2208988800.0;

/** What is left to read. */
typedef struct {
    const uint32_t *words;
    size_t count;
} word_span;

/** Null if it has no end. */
static const char *take_string(word_span *rest)
{
    const char *text = (const char *)rest->words;
    const size_t used = strnlen(text, rest->count * WORD) / WORD + 1;
    if (used > rest->count) {
        return NULL;
    }
    *rest = (word_span){rest->words + used, rest->count - used};
    return text;
}

static bool read_address(const char *address, osc_message *message)
{
    if (strncmp(address, prefix, strlen(prefix)) != 0) {
        return false;
    }
    const char *target = address + strlen(prefix);
    const size_t size = strcspn(target, "/");
    if (!target[size] || size >= sizeof message->target ||
        strlen(target + size) > sizeof message->path) {
        return false;
    }
    snprintf(message->target, sizeof message->target, "%.*s", (int)size, target);
    snprintf(message->path, sizeof message->path, "%s", target + size + 1);
    g_strdelimit(message->path, "/", '.');
    message->verb = strcmp(message->path, "suspend") == 0  ? OSC_SUSPEND
                    : strcmp(message->path, "resume") == 0 ? OSC_RESUME
                                                           : OSC_SET;
    return true;
}

/** The type tags for the arguments of an old sender, which gives none. */
static const char *guess_types(word_span arguments)
{
    /* As floats, the bits of these integers would be denormal or NaN, which nobody sends. */
    enum { MIN_FLOAT = 1 << 23 };
    if (arguments.count != 1) {
        return ",";
    }
    const int32_t whole = (int32_t)GUINT32_FROM_BE(arguments.words[0]);
    return whole > -MIN_FLOAT && whole < MIN_FLOAT ? ",i" : ",f";
}

/** NaN unless there is one type and it is a number's. False if the arguments do not fit it. */
static bool read_number(const char *types, word_span arguments, double *number)
{
    *number = NAN;
    if (strlen(types) != 1 || !strchr("ifdhTF", types[0])) {
        return true;
    }
    const char type = types[0];
    if (arguments.count != (strchr("dh", type) ? 2 : strchr("if", type) ? 1 : 0)) {
        return false;
    }
    uint64_t bits = 0;
    for (size_t i = 0; i < arguments.count; i++) {
        bits = bits << 32 | GUINT32_FROM_BE(arguments.words[i]);
    }
    // clang-format off
    const union { uint32_t bits; int32_t i; float f; } narrow = {(uint32_t)bits};
    const union { uint64_t bits; int64_t h; double d; } wide = {bits};
    // clang-format on
    *number = type == 'i'   ? narrow.i
              : type == 'f' ? (double)narrow.f
              : type == 'h' ? (double)wide.h
              : type == 'd' ? wide.d
                            : type == 'T';
    return true;
}

/** Gives what is wrong, or null. */
static const char *read_contents(word_span rest, osc_message *message)
{
    const char *address = take_string(&rest);
    if (!address) {
        return damaged;
    }
    if (!read_address(address, message)) {
        return "an address is /smuck/TARGET/PATH";
    }
    const bool is_tagged = rest.count > 0 && *(const char *)rest.words == ',';
    const char *types = is_tagged ? take_string(&rest) : guess_types(rest);
    if (!types || !read_number(types + 1, rest, &message->value)) {
        return damaged;
    }
    return message->verb == OSC_SET && !isfinite(message->value) ? "a value is one number" : NULL;
}

/** These two give what is wrong with the whole packet, or null. */
static const char *read_message(osc_packet *packet, word_span words, double time)
{
    osc_message message = {.time = time};
    const char *complaint = read_contents(words, &message);
    if (complaint) {
        packet->complaint = complaint;
    } else if (packet->count == OSC_PACKET_MESSAGES) {
        return "a packet has at most 64 messages";
    } else if (message.verb == OSC_SET || message.value != 0) { /* A button sends 0 when let go. */
        packet->messages[packet->count++] = message;
    }
    return NULL;
}

/* NOLINTNEXTLINE(misc-no-recursion): MAX_DEPTH bounds it. */
static const char *read_element(osc_packet *packet, word_span element, double time, int depth)
{
    enum { HEADER_WORDS = 4 };
    const uint32_t *words = element.words;
    if (element.count < HEADER_WORDS || memcmp(words, "#bundle", sizeof "#bundle") != 0) {
        return read_message(packet, element, time);
    }
    const double tag = GUINT32_FROM_BE(words[2]) + GUINT32_FROM_BE(words[3]) / 0x1p32;
    /* The count of seconds starts again in 2036. */
    const double since_1900 = tag < 1 || tag >= 0x1p31 ? tag : tag + 0x1p32;
    time = fmax(time, since_1900 - seconds_from_1900_to_1970);
    const char *fault = depth == MAX_DEPTH ? "bundles are nested too deeply" : NULL;
    for (size_t at = HEADER_WORDS; !fault && at < element.count;) {
        const uint32_t bytes = GUINT32_FROM_BE(words[at]);
        at++;
        const word_span inner = {words + at, bytes / WORD};
        fault = bytes % WORD != 0 || inner.count > element.count - at
                    ? damaged
                    : read_element(packet, inner, time, depth + 1);
        at += inner.count;
    }
    return fault;
}

void osc_packet_read(osc_packet *packet, const uint32_t *words, size_t size)
{
    packet->count = 0;
    packet->complaint = NULL;
    const char *fault = size > OSC_PACKET_BYTES || size % WORD != 0
                            ? "a packet is damaged, or has over 8192 bytes"
                            : read_element(packet, (word_span){words, size / WORD}, 0, 0);
    if (fault) {
        packet->count = 0;
        packet->complaint = fault;
    }
}
