/** OSC, as a receiver on loopback gets it. Packets are read by hand, as OSC 1.0 lays them out. */
#include "harness/process.h"
#include "harness/scratch.h"
#include "harness/testing.h"

#include <support/monotonic.h>

#include <arpa/inet.h>
#include <poll.h>
#include <signal.h>
#include <unistd.h>

enum { BUNDLE_HEAD = 20, ARGUMENTS_AT = 20 };

typedef struct {
    int socket;
    const char *spec;
} receiver;

typedef struct {
    uint8_t bytes[128];
    ssize_t size;
} packet;

static receiver open_receiver(void)
{
    struct sockaddr_in address = {AF_INET, 0, {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    const int opened = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    assert_int_equal(bind(opened, (struct sockaddr *)&address, size), 0);
    assert_int_equal(getsockname(opened, (struct sockaddr *)&address, &size), 0);
    return (receiver){opened, scratch_format("osc:localhost:%d", ntohs(address.sin_port))};
}

static packet receive(receiver from)
{
    packet got = {0};
    assert_int_equal(poll(&(struct pollfd){from.socket, POLLIN, 0}, 1, 10000), 1);
    got.size = recv(from.socket, got.bytes, sizeof got.bytes, 0);
    return got;
}

static uint32_t word_at(const uint8_t *bytes)
{
    uint32_t word = 0;
    memcpy(&word, bytes, sizeof word);
    return ntohl(word);
}

static float float_at(const uint8_t *bytes)
{
    float value = 0;
    memcpy(&value, &(uint32_t){word_at(bytes)}, sizeof value);
    return value;
}

static void assert_on(const uint8_t *message, double pitch, double velocity)
{
    assert_memory_equal(message, "/smuck/noteOn\0\0\0,ff", ARGUMENTS_AT);
    assert_near(float_at(message + ARGUMENTS_AT), pitch, 0);
    assert_near(float_at(message + ARGUMENTS_AT + 4), velocity, 0);
}

static void assert_off(const uint8_t *message, double pitch)
{
    assert_memory_equal(message, "/smuck/noteOff\0\0,f\0", ARGUMENTS_AT);
    assert_near(float_at(message + ARGUMENTS_AT), pitch, 0);
}

TEST(notes_arrive_as_smucks_messages_and_a_signal_ends_the_last)
{
    const receiver synth = open_receiver();
    const process playing =
        process_start(WORDS(SMUCK_PROGRAM, "play", "-e", "c4|s|v0.5 d|100.0|v0.25", "--audio",
                            "null", "--instrument", synth.spec));
    const packet first = receive(synth);
    assert_int_equal(first.size, ARGUMENTS_AT + 8);
    assert_on(first.bytes, 60, 0.5);
    const packet second = receive(synth);
    assert_off(second.bytes, 60);
    const packet third = receive(synth);
    assert_on(third.bytes, 62, 0.25);
    assert_string_equal(process_stop(playing, SIGINT).err, "");
    const packet last = receive(synth);
    assert_int_equal(last.size, ARGUMENTS_AT + 4);
    assert_off(last.bytes, 62);
    close(synth.socket);
}

/** Seconds since 1970. */
static double tag_of(const packet *bundle)
{
    assert_memory_equal(bundle->bytes, "#bundle", 8);
    assert_int_equal(word_at(bundle->bytes + 16), bundle->size - BUNDLE_HEAD);
    return (word_at(bundle->bytes + 8) - 2208988800U) + word_at(bundle->bytes + 12) * 0x1p-32;
}

TEST(bundles_are_tagged_ahead_and_as_far_apart_as_the_notes)
{
    const receiver synth = open_receiver();
    const double before = clock_seconds(CLOCK_REALTIME);
    const outcome played = SMUCK("play", "-e", "c4|e|v1.0", "--audio", "null", "--instrument",
                                 synth.spec, "--osc-bundles=5s");
    assert_int_equal(played.status, 0);
    const packet on = receive(synth);
    const packet off = receive(synth);
    assert_on(on.bytes + BUNDLE_HEAD, 60, 1);
    assert_off(off.bytes + BUNDLE_HEAD, 60);
    assert_near(tag_of(&on) - before, 5 + played.seconds / 2, played.seconds / 2);
    assert_near(tag_of(&off) - tag_of(&on), 0.25, 0.1);
    close(synth.socket);
}

TEST(a_receiver_that_has_closed_is_reported_once)
{
    const receiver gone = open_receiver();
    close(gone.socket);
    const outcome played =
        SMUCK("play", "-e", "c|s d e", "--rate", "4", "--audio", "null", "--instrument", gone.spec);
    assert_int_equal(played.status, 0);
    assert_string_equal(
        played.err,
        scratch_format("smuck: warning: %s: nothing listens there; sending on\n", gone.spec));
}

TEST(a_spec_without_a_host_and_a_port_is_refused)
{
    static const char *const specs[] = {"osc:", "osc:9000", "osc::9000", "osc:localhost:0",
                                        "osc:localhost:65536"};
    for (size_t i = 0; i < sizeof specs / sizeof *specs; i++) {
        const outcome refused =
            SMUCK("play", "-e", "c", "--audio", "null", "--instrument", specs[i]);
        assert_int_equal(refused.status, 2);
        assert_contains(refused.err, "expected osc:HOST:PORT");
    }
}

TEST(render_refuses_ports_and_a_score_cannot_open_one)
{
    const receiver synth = open_receiver();
    const char *wav = scratch_path("out.wav");
    const char *const specs[] = {synth.spec, "midi:virtual"};
    for (size_t i = 0; i < sizeof specs / sizeof *specs; i++) {
        const outcome refused = SMUCK("render", "-e", "c", "-o", wav, "--instrument", specs[i]);
        assert_int_equal(refused.status, 1);
        assert_contains(refused.err, "cannot be rendered");
        assert_int_not_equal(access(wav, F_OK), 0);
        assert_contains(SMUCK("events", "-e", "c4", "--instrument", specs[i]).out, "\ton\t60");
    }
    const char *score =
        scratch_write_text("asks.smk", scratch_format("@instrument %s\nc|s\n", synth.spec));
    const outcome played = SMUCK("play", score, "--audio", "null", "--duration", "0.1");
    assert_int_equal(played.status, 0);
    assert_contains(played.err, synth.spec);
    assert_int_equal(poll(&(struct pollfd){synth.socket, POLLIN, 0}, 1, 0), 0);
    close(synth.socket);
}
