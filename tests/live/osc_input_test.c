/** Packets spelled out as OSC 1.0 gives them, sent to a daemon. */
#include <harness/daemon.h>
#include <harness/scratch.h>
#include <harness/testing.h>

#include <support/array.h>

// clang-format off
#define BUNDLE "#bundle\0" "\0\0\0\0\0\0\0\1"
#define RATE "/smuck/1/rate\0\0\0"
#define RATE_OF(number) "\0\0\0\x18" RATE ",i\0\0" "\0\0\0" number
#define FOREIGN "\0\0\0\x10" "/fader1\0" ",f\0\0" "\x3f\0\0\0"
#define EIGHT(bytes) bytes bytes bytes bytes bytes bytes bytes bytes
#define PACKET(bytes) bytes, sizeof(bytes) - 1
// clang-format on

static const struct {
    const char *what;
    const char *bytes;
    size_t size;
    const char *rate; /**< Afterwards. It is 1 before. */
} cases[] = {
    // clang-format off
    {"an integer", PACKET(RATE ",i\0\0" "\xff\xff\xff\xfe"), "-2"},
    {"a float", PACKET(RATE ",f\0\0" "\x3f\xc0\0\0"), "1.5"},
    {"a long integer", PACKET(RATE ",h\0\0" "\xff\xff\xff\xff\xff\xff\xff\xfd"), "-3"},
    {"a double", PACKET(RATE ",d\0\0" "\x40\x04\0\0\0\0\0\0"), "2.5"},
    {"false", PACKET(RATE ",F\0\0"), "0"},
    {"a float that is missing", PACKET(RATE ",f\0\0"), "1"},
    {"type tags with no end", PACKET(RATE ",fff"), "1"},
    {"an untagged integer", PACKET(RATE "\0\0\0\3"), "3"},
    {"an untagged negative integer", PACKET(RATE "\xff\xff\xff\xff"), "-1"},
    {"an untagged float", PACKET(RATE "\xbf\0\0\0"), "-0.5"},
    {"two untagged words", PACKET(RATE "\0\0\0\3" "\0\0\0\3"), "1"},
    {"foreign neighbours", PACKET(BUNDLE FOREIGN RATE_OF("\2") FOREIGN), "2"},
    {"over 64 of them", PACKET(BUNDLE EIGHT(EIGHT(FOREIGN)) FOREIGN RATE_OF("\2")), "2"},
    {"a neighbour with an array",
     PACKET(BUNDLE "\0\0\0\x10" "/xy\0" ",[i]\0\0\0\0" "\0\0\0\1" RATE_OF("\2")), "2"},
    {"a neighbour with a wrong value",
     PACKET(BUNDLE RATE_OF("\2") "\0\0\0\x18" RATE ",s\0\0" "up\0\0"), "2"},
    {"an empty neighbour", PACKET(BUNDLE "\0\0\0\0" RATE_OF("\2")), "2"},
    {"a foreign bundle inside", PACKET(BUNDLE "\0\0\0\x24" BUNDLE FOREIGN RATE_OF("\2")), "2"},
    {"a size past the end", PACKET(BUNDLE RATE_OF("\2") "\0\0\0\x08" "/xy\0"), "1"},
    {"a negative size", PACKET(BUNDLE RATE_OF("\2") "\xff\xff\xff\xfc"), "1"},
    {"four bundles deep",
     PACKET(BUNDLE "\0\0\0\x54" BUNDLE "\0\0\0\x40" BUNDLE "\0\0\0\x2c" BUNDLE RATE_OF("\2")), "2"},
    {"five bundles deep",
     PACKET(BUNDLE "\0\0\0\x68" BUNDLE "\0\0\0\x54" BUNDLE "\0\0\0\x40" BUNDLE "\0\0\0\x2c" BUNDLE
            RATE_OF("\2")), "1"},
    {"65 orders", PACKET(BUNDLE EIGHT(EIGHT(RATE_OF("\2"))) RATE_OF("\2")), "1"},
    // clang-format on
};

static int port;

static process start(void)
{
    port = free_udp_port();
    const process daemon = daemon_start(
        WORDS("--audio=null", "--instrument=silent", "--osc", scratch_format("%d", port)));
    assert_string_equal(SMUCK("add", "-e", "c4|w", "--loop").out, "1\n");
    return daemon;
}

/** Returns once the daemon has dealt with it, which it has when it has obeyed the next. */
static void send_and_wait(const char *bytes, size_t size)
{
    assert_int_equal(SMUCK("set", "1", "pan=0").status, 0);
    send_datagram(port, bytes, size);
    send_osc(port, "/smuck/1/pan", 1, 0);
    for (int i = 0; strcmp(SMUCK("get", "1", "pan").out, "1\n") != 0; i++) {
        assert_true(i < 500);
        sleep_seconds(0.02);
    }
}

TEST(each_order_that_can_be_read_is_obeyed)
{
    const process daemon = start();
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_int_equal(SMUCK("set", "1", "rate=1").status, 0);
        send_and_wait(cases[i].bytes, cases[i].size);
        const char *rate = SMUCK("get", "1", "rate").out;
        require(strcmp(rate, scratch_format("%s\n", cases[i].rate)) == 0, "%s gave %s",
                cases[i].what, rate);
    }
    assert_int_equal(SMUCK("quit").status, 0);
    assert_contains(process_wait(daemon, 20).err, "OSC: a packet is damaged");
}

TEST(a_burst_of_values_out_of_range_gets_one_complaint)
{
    const process daemon = start();
    send_and_wait(PACKET(BUNDLE EIGHT("\0\0\0\x18" RATE ",i\0\0\1\0\0\0")));
    assert_int_equal(SMUCK("quit").status, 0);
    const char *complaint = strstr(process_wait(daemon, 20).err, "OSC: 'rate' is from");
    assert_non_null(complaint);
    assert_null(strstr(complaint + 1, "OSC:"));
}

TEST(an_address_alone_presses_a_button)
{
    const process daemon = start();
    send_and_wait(PACKET("/smuck/1/suspend\0\0\0\0"));
    assert_contains(SMUCK("status").out, "suspended");
    send_and_wait(PACKET("/smuck/1/resume\0\0\0\0\0")); /* An untagged 0 lets go of it. */
    assert_contains(SMUCK("status").out, "suspended");
    send_and_wait(PACKET("/smuck/1/resume\0"));
    assert_contains(SMUCK("status").out, "playing");
    assert_int_equal(SMUCK("quit").status, 0);
    assert_int_equal(process_wait(daemon, 20).status, 0);
}
