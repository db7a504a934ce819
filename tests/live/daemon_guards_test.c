/* The daemon's socket and port, and clients that misbehave on them. */
#include <harness/random.h>
#include <harness/scratch.h>
#include <harness/subscriber.h>
#include <harness/testing.h>

#include <support/array.h>

#include <signal.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

enum { C4 = 60, PULSE_SAMPLES = 2400 };

static process start(void)
{
    return daemon_start(WORDS("--audio=null", "--instrument=silent"));
}

static void assert_quits(process daemon)
{
    assert_int_equal(SMUCK("quit").status, 0);
    const outcome ended = process_wait(daemon, 20);
    require(ended.status == 0, "exit %d: %s", ended.status, ended.err);
}

TEST(only_the_owner_can_open_the_socket_and_a_second_daemon_is_refused)
{
    const process daemon = start();
    struct stat found;
    assert_int_equal(stat(scratch_path("smuck.sock"), &found), 0);
    assert_int_equal(found.st_mode & 0777, 0600);
    const outcome second = SMUCK("serve", "--audio=null");
    assert_int_equal(second.status, 1);
    assert_contains(second.err, "already running");
    assert_quits(daemon);
}

TEST(a_stale_socket_is_recovered_and_another_file_is_left_alone)
{
    process_stop(start(), SIGKILL);
    assert_int_equal(access(scratch_path("smuck.sock"), F_OK), 0);
    assert_contains(SMUCK("status").err, "no daemon is running");
    assert_int_equal(process_stop(start(), SIGTERM).status, 0);
    assert_int_not_equal(access(scratch_path("smuck.sock"), F_OK), 0);

    const char *notes = scratch_write_text("notes.txt", "mine");
    assert_contains(SMUCK("serve", "--audio=null", "--socket", notes).err, "is not a socket");
    assert_string_equal(scratch_read(notes), "mine");
}

TEST(the_socket_is_in_the_runtime_folder_unless_another_is_named)
{
    const outcome ran = process_shell(
        scratch_format("unset SMUCK_SOCKET; export XDG_RUNTIME_DIR=%s; mkdir $XDG_RUNTIME_DIR; "
                       "smuck serve --audio=null & smuck add -e c -i sine && ls $XDG_RUNTIME_DIR; "
                       "smuck quit; wait",
                       scratch_path("runtime")));
    assert_string_equal(ran.out, "1\nsmuck.sock\n");
}

static void assert_answer(json_t *answer, const char *words)
{
    assert_true(json_is_false(json_object_get(answer, "ok")));
    assert_contains(text_in(answer, "error"), words);
    json_decref(answer);
}

TEST(each_bad_request_gets_its_reason_and_the_next_is_served)
{
    static const char *const cases[][2] = {
        {"{'command':", "column"},
        {"[1]", "a JSON object"},
        {"{'command':'ad'}", "the nearest is add"},
        {"{'command':'status','version':2}", "version 1"},
        {"{'command':'status','verbose':true}", "takes no 'verbose'"},
        {"{'command':'add'}", "needs 'args'"},
        {"{'command':'add','args':[{}]}", "'args' is a list"},
        {"{'command':'add','args':['-']}", "only plain files"},
        {"{'command':'add','args':['--record=x.wav','-e','c']}", "unknown option"},
        {"{'command':'replace','target':'','args':['-e','c']}", "needs 'target'"},
        {"{'command':'set','target':1,'values':[]}", "'values' is an object"},
        {"{'command':'quit','at':0}", "--at takes"},
        {"{'command':'quit','at':'1s','offset':1}", "--offset takes a time"},
        {"{'command':'subscribe','positions':1e-9}", "'positions'"},
    };
    const process daemon = start();
    const caller client = caller_open();
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_answer(caller_ask(client, "%s", cases[i][0]), cases[i][1]);
    }
    assert_int_equal(mkfifo(scratch_path("pipe"), 0600), 0);
    assert_answer(caller_ask(client, "{'command':'add','args':['%s']}", scratch_path("pipe")),
                  "only plain files");

    static char long_line[3 << 20];
    memset(long_line, 'x', sizeof long_line - 1);
    long_line[sizeof long_line - 1] = '\n';
    assert_true(caller_send(client, long_line, sizeof long_line));
    assert_answer(caller_read(client), "at most 1048576 bytes");

    json_t *answer = caller_ask(client, "\r\n{'command':'status','tag':[7]}\r");
    assert_true(json_is_true(json_object_get(answer, "ok")));
    assert_int_equal(json_integer_value(json_array_get(json_object_get(answer, "tag"), 0)), 7);
    json_decref(answer);
    caller_close(client);
    assert_quits(daemon);
}

static void flood(caller client, const char *line)
{
    for (int i = 0;
         i < 20000 && send(client.socket, line, strlen(line), MSG_DONTWAIT | MSG_NOSIGNAL) > 0;
         i++) {
    }
}

static void send_damaged_osc(int port)
{
    static const char good[] =
        "#bundle\0\0\0\0\0\0\0\0\1\0\0\0\x1c/smuck/pulse/gain\0\0\0,f\0\0\x3f\0\0";
    dice rolls = {6};
    for (int i = 0; i < 3000; i++) {
        uint8_t packet[sizeof good];
        memcpy(packet, good, sizeof good);
        packet[dice_between(&rolls, 0, sizeof packet - 1)] = (uint8_t)dice_between(&rolls, 0, 255);
        send_datagram(port, packet,
                      i % 2 ? sizeof packet : (size_t)dice_between(&rolls, 0, sizeof packet - 1));
    }
}

TEST(a_loop_keeps_time_through_floods_stalls_and_garbage)
{
    const int port = free_udp_port();
    const process daemon = daemon_start(
        WORDS("--audio=null", "--instrument=silent", "--osc", scratch_format("%d", port)));
    assert_contains(scratch_read("/proc/net/udp"),
                    scratch_format(" 0100007F:%04X ", (unsigned)port));
    subscriber_gather();
    assert_int_equal(SMUCK("add", "-e", "c4|q", "--loop", "--bpm=1200", "--name=pulse").status, 0);
    const int64_t first = heard("on", C4, 0);

    static const char *const floods[] = {
        "{\"command\":\"status\"}\n",
        "{\"command\":\"subscribe\",\"notes\":true,\"positions\":0.01}\n",
        "{\"command\":\"set\",\"target\":\"all\",\"values\":{\"pan\":0.5}}\n", "\xff\xfe{{{\n",
        "{\"half"};
    caller rude[COUNT_OF(floods)];
    for (size_t i = 0; i < COUNT_OF(floods); i++) {
        rude[i] = caller_open();
        flood(rude[i], floods[i]);
    }
    send_damaged_osc(port);
    const int pulses = heard_count("on", C4) + 10;
    for (int i = 0; i < pulses; i++) {
        assert_int_equal(heard("on", C4, i), first + (int64_t)i * PULSE_SAMPLES);
    }
    assert_contains(SMUCK("status").out, "playing");
    assert_quits(daemon);
    for (size_t i = 0; i < COUNT_OF(rude); i++) {
        caller_close(rude[i]);
    }
}

TEST(a_crowd_of_clients_is_turned_away_politely)
{
    const process daemon = start();
    caller crowd[128];
    for (size_t i = 0; i < COUNT_OF(crowd); i++) {
        crowd[i] = caller_open();
    }
    assert_contains(SMUCK("status").err, "too many clients");
    for (size_t i = 0; i < COUNT_OF(crowd); i++) {
        caller_close(crowd[i]);
    }
    for (int i = 0; i < 100 && SMUCK("status").status != 0; i++) {
        sleep_seconds(0.02);
    }
    assert_quits(daemon);
}

TEST(play_takes_osc_too)
{
    const int port = free_udp_port();
    const process player =
        process_start(WORDS(SMUCK_PROGRAM, "play", "-e", "c4|w", "--rate=0", "--audio=null", "-i",
                            "sine", "--osc", scratch_format("%d", port)));
    assert_true(wait_for_text("/proc/net/udp", scratch_format(":%04X ", (unsigned)port), 10));
    send_osc(port, "/smuck/1/rate", 100, 0);
    assert_int_equal(process_wait(player, 10).status, 0);
}
