#include "subscriber.h"

#include "testing.h"

static caller subscriber;
static json_t *events;

void subscriber_gather(void)
{
    if (events) {
        caller_close(subscriber);
        json_decref(events);
    }
    events = json_array();
    subscriber = caller_open();
    json_decref(caller_ask(subscriber, "{'command':'subscribe','notes':true}"));
}

static bool is_like(const json_t *event, const char *kind, double pitch)
{
    return strcmp(text_in(event, "event"), kind) == 0 &&
           (isnan(pitch) || number_in(event, "pitch") == pitch);
}

static int64_t await(const char *kind, double pitch, int64_t from, int to_skip)
{
    const double deadline = monotonic_seconds() + 20;
    for (size_t i = 0;; i++) {
        require(i < json_array_size(events) ||
                    (monotonic_seconds() < deadline &&
                     json_array_append_new(events, caller_read(subscriber)) == 0),
                "no such '%s' came for pitch %g", kind, pitch);
        const json_t *event = json_array_get(events, i);
        const double sample = number_in(event, "sample");
        if (is_like(event, kind, pitch) && sample >= (double)from && to_skip-- == 0) {
            return (int64_t)sample;
        }
    }
}

int64_t heard(const char *kind, double pitch, int n)
{
    return await(kind, pitch, 0, n);
}

int64_t heard_from(const char *kind, double pitch, int64_t sample)
{
    return await(kind, pitch, sample, 0);
}

/** An answer comes after the events that came before its request. */
static void catch_up(void)
{
    static const char request[] = "{\"command\":\"status\"}\n";
    caller_send(subscriber, request, strlen(request));
    json_t *message = caller_read(subscriber);
    for (; json_object_get(message, "event"); message = caller_read(subscriber)) {
        json_array_append_new(events, message);
    }
    json_decref(message);
}

static int count(const char *kind, double pitch)
{
    int found = 0;
    for (size_t i = 0; i < json_array_size(events); i++) {
        found += is_like(json_array_get(events, i), kind, pitch);
    }
    return found;
}

int heard_count(const char *kind, double pitch)
{
    catch_up();
    return count(kind, pitch);
}

int notes_left_on(void)
{
    catch_up();
    return count("on", NAN) - count("off", NAN);
}
