/* Pacing, in pieces as for ALSA, against a cable that takes 3,125 bytes a second from one page. */
#include <harness/testing.h>

#include <midi/send_queue.h>

enum { PIECE = 1024, PAGE = 4096, CABLE_RATE = 3125, DUMP_SIZE = 20000 };

typedef struct {
    send_queue queue;
    double now;
    double fullest; /**< The most bytes that ever waited for the cable. */
    double waiting;
    size_t size;
    uint8_t bytes[2 * DUMP_SIZE];
} cable;

static const uint8_t note_on[] = {0x90, 60, 100};
static const uint8_t note_off[] = {0x80, 60, 64};
static uint8_t dump[DUMP_SIZE];
static cable line;

static bool take(void *context, const uint8_t *bytes, size_t size)
{
    (void)context;
    assert_true(size == PIECE || size <= 3 || bytes[size - 1] == 0xF7);
    memcpy(line.bytes + line.size, bytes, size);
    line.size += size;
    line.waiting += (double)size;
    line.fullest = fmax(line.fullest, line.waiting);
    return true;
}

static void start(void)
{
    line = (cable){{take, NULL, PIECE}, .now = 1};
    for (size_t i = 0; i < DUMP_SIZE; i++) {
        dump[i] = i == 0 ? 0xF0 : i == DUMP_SIZE - 1 ? 0xF7 : (uint8_t)(i % 101);
    }
}

static void send(const uint8_t *bytes, size_t size)
{
    assert_true(send_queue_add(&line.queue, bytes, size, line.now));
}

/** Returns the seconds that it took. */
static double run_dry(void)
{
    const double started = line.now;
    while (line.queue.first) {
        line.now += 0.001;
        line.waiting = fmax(line.waiting - 0.001 * CABLE_RATE, 0);
        send_queue_run(&line.queue, line.now);
    }
    return line.now - started;
}

TEST(a_dump_and_the_notes_behind_it_arrive_whole_and_in_order_and_never_fill_the_page)
{
    enum { NOTES = 2000, TOTAL = DUMP_SIZE + NOTES * 3 };
    start();
    send(dump, sizeof dump);
    for (int i = 0; i < NOTES; i++) {
        send(i % 2 ? note_off : note_on, 3);
    }
    assert_near(run_dry(), (double)TOTAL / CABLE_RATE, 0.1);
    assert_int_equal(line.size, TOTAL);
    assert_memory_equal(line.bytes, dump, sizeof dump);
    assert_memory_equal(line.bytes + TOTAL - 3, note_off, 3);
    assert_true(line.fullest < PAGE / 2.0);
}

TEST(short_sysex_delays_nothing_but_a_reset_gets_fifty_milliseconds)
{
    static const uint8_t volume[] = {0xF0, 0x7F, 0x7F, 0x04, 0x01, 0, 64, 0xF7};
    static const uint8_t reset[] = {0xF0, 0x7E, 0x7F, 0x09, 0x01, 0xF7};
    start();
    send(volume, sizeof volume);
    send(note_on, 3);
    assert_int_equal(line.size, sizeof volume + 3);
    send(reset, sizeof reset);
    send(note_on, 3);
    assert_near(run_dry(), 0.05 + 14.0 / CABLE_RATE, 0.002);
}

TEST(cutting_short_ends_the_message_and_keeps_the_note_offs)
{
    start();
    send(dump, sizeof dump);
    send(note_on, 3);
    send(dump, sizeof dump);
    send(note_off, 3);
    assert_int_equal(send_queue_cut_short(&line.queue), 2 * DUMP_SIZE - PIECE - 1);
    assert_true(run_dry() < (double)PIECE / CABLE_RATE);
    assert_int_equal(line.size, PIECE + 4);
    assert_memory_equal(line.bytes + PIECE, "\xF7\x80\x3C\x40", 4);
}

TEST(more_than_a_megabyte_of_sysex_is_refused_but_a_note_off_is_not)
{
    start();
    int taken = 0;
    while (send_queue_add(&line.queue, dump, sizeof dump, line.now)) {
        taken++;
    }
    assert_int_equal(taken, (1 << 20) / DUMP_SIZE);
    send(note_off, 3);
    send_queue_clear(&line.queue);
}
