/* One daemon on JACK, taken through every command. Its scores play at 600 beats a minute. */
#include <harness/jack_server.h>
#include <harness/scratch.h>
#include <harness/sound.h>
#include <harness/subscriber.h>
#include <harness/testing.h>

#include <signal.h>
#include <unistd.h>

enum { BEAT = JACK_SAMPLE_RATE / 10, BAR = 4 * BEAT };
enum { C2 = 36, C3 = 48, C4 = 60, D4 = 62, E4 = 64, F4 = 65, G4 = 67, A4 = 69, C5 = 72, C6 = 84 };

static process daemon_process;
static int osc_port;

static const char *succeed(outcome ran)
{
    require(ran.status == 0, "exit %d: %s", ran.status, ran.err);
    return ran.out;
}

#define ASK(...) succeed(SMUCK(__VA_ARGS__))
#define LOOP(name, text, ...)                                                                      \
    ASK("add", "-e", text, "--loop", "--bpm=600", "--name", name, __VA_ARGS__)

/** Clears the stage and starts `lead`, a bar of four notes. Returns the sample of its start. */
static int64_t start_lead(void)
{
    if (!daemon_process.id) {
        jack_server_need();
        osc_port = free_udp_port();
        daemon_process =
            daemon_start(WORDS("--audio=jack", "--instrument=sine", "--record",
                               scratch_path("set.wav"), "--osc", scratch_format("%d", osc_port)));
    }
    ASK("remove", "all");
    subscriber_gather();
    LOOP("lead", "c4|q d4 e4 f4", "--at=now");
    return heard("on", C4, 0);
}

TEST(a_piece_joins_on_the_barline_of_the_one_that_plays)
{
    const int64_t start = start_lead();
    LOOP("bass", "c2|w", "--at=bar");
    LOOP("off", "c5|w", "--at=1", "--offset=1/3");
    LOOP("late", "c6|w", "--at=bar", "--offset=100samp");
    LOOP("slow", "c3|w", "--at=12");
    assert_int_equal((heard("on", C2, 0) - start) % BAR, 0);
    assert_int_equal((heard("on", C5, 0) - start) % BEAT, BEAT / 3);
    assert_int_equal((heard("on", C6, 0) - start) % BAR, 100);
    assert_int_equal((heard("on", C3, 0) - start) % (3 * (int64_t)BAR), 0);
}

TEST(a_grid_may_be_of_time_or_of_the_metronome)
{
    start_lead();
    LOOP("timed", "c5|w", "--at=250ms", "--offset=1ms");
    LOOP("counted", "c6|w", "--at=1/2", "--with=metronome");
    assert_int_equal(heard("on", C5, 0) % (JACK_SAMPLE_RATE / 4), JACK_SAMPLE_RATE / 1000);
    assert_int_equal(heard("on", C6, 0) % (JACK_SAMPLE_RATE / 4), 0);
}

TEST(a_replacement_leaves_no_gap_and_no_overlap)
{
    const int64_t start = start_lead();
    const char *id = ASK("replace", "lead", "-e", "g4|h a4", "--loop", "--bpm=600", "--at=bar");
    const int64_t seam = heard("on", G4, 0);
    const int bars = (int)((seam - start) / BAR);
    assert_int_equal((seam - start) % BAR, 0);
    assert_int_equal(heard("off", F4, bars - 1), seam);
    assert_int_equal(heard("on", G4, 1), seam + BAR);
    assert_int_equal(heard_count("on", C4), bars);
    assert_contains(ASK("status"), scratch_format("%ld  lead ", strtol(id, NULL, 10)));
}

TEST(what_waits_for_a_barline_happens_there_though_the_piece_that_it_counts_by_goes)
{
    const int64_t start = start_lead();
    const caller client = caller_open();
    json_decref(caller_ask(client, "{'command':'remove','target':'lead','at':8}"));
    json_decref(caller_ask(client, "{'command':'add','args':['-e','c5'],'at':8}"));
    json_decref(caller_ask(client, "{'command':'add','args':['-e','c6'],'at':8,'offset':5}"));
    caller_close(client);
    const int64_t seam = heard("on", C5, 0);
    assert_int_equal((seam - start) % (2 * (int64_t)BAR), 0);
    assert_int_equal(heard("on", C6, 0), seam + 5 * (int64_t)BEAT);
    assert_int_equal(heard_count("on", C4), (seam - start) / BAR);
}

TEST(a_piece_that_ends_before_its_replacement_is_due_is_still_replaced)
{
    start_lead();
    ASK("add", "-e", "c5|q", "--name=short");
    ASK("replace", "short", "-e", "c6|q", "--at=1", "--offset=100ms");
    assert_int_equal(heard("on", C6, 0), heard("off", C5, 0) + BEAT);
}

TEST(a_suspended_piece_is_silent_and_goes_on_from_its_place)
{
    const int64_t start = start_lead();
    LOOP("tune", "g4|h a4", "--at=bar");
    heard("on", G4, 0);
    ASK("suspend", "tune", "--at=bar", "--offset=2");
    const int64_t paused = heard("pause", NAN, 0);
    assert_int_equal((paused - start) % BAR, 2 * BEAT);
    assert_contains(ASK("status"), "suspended");
    assert_string_equal(ASK("get", "tune", "position"), "2\n");
    ASK("resume", "tune", "--at=bar");
    const int64_t resumed = heard_from("on", A4, paused);
    assert_int_equal((resumed - start) % BAR, 0);
    assert_int_equal(heard_from("on", G4, paused), resumed + 2 * (int64_t)BEAT);
}

TEST(a_rate_changes_on_the_beat)
{
    const int64_t start = start_lead();
    ASK("set", "lead", "rate=-2", "--at=bar", "--offset=3");
    int64_t turn = heard("jump", NAN, 0);
    while ((turn - start) % BAR == 0) {
        turn = heard_from("jump", NAN, turn + 1);
    }
    assert_int_equal((turn - start) % BAR, 3 * BEAT);
    assert_int_equal(heard_from("on", D4, turn), turn + BEAT / 2);
    assert_int_equal(heard_from("on", F4, turn), turn + 3 * BEAT / 2);
    assert_string_equal(ASK("get", "lead", "rate", "tempo"), "-2\n1200\n");
}

TEST(measures_are_edited_while_they_play)
{
    const int64_t start = start_lead();
    ASK("set", "lead", "m1+=g4|w", "--at=bar");
    const int64_t inserted = heard("on", G4, 0);
    assert_int_equal((inserted - start) % BAR, 0);
    ASK("set", "lead", "0.m2.pitches=a4", "m1=c5|h c6");
    const int64_t replaced = heard_from("on", C5, inserted + 1);
    assert_int_equal(heard_from("on", C6, replaced), replaced + 2 * (int64_t)BEAT);
    assert_int_equal((heard_from("on", A4, replaced) - inserted) % (2 * (int64_t)BAR), 0);
    ASK("set", "lead", "m2=");
    assert_string_equal(ASK("get", "lead", "length"), "4\n");
}

TEST(files_are_found_from_the_clients_folder_and_may_be_piped)
{
    start_lead();
    scratch_write_text("near.smk", "g4|w");
    scratch_write_text(
        "tone.json",
        "{synthDef: {id: 'tone', ugen: 'sinOsc', mul: 0.1}, note: {freq: 'tone.freq'}}");
    succeed(process_shell(scratch_format(
        "cd %s && smuck add near.smk --loop -i 0=tone.json && echo a4 | smuck add - --loop && "
        "smuck set lead instrument=tone.json tone.mul=0.05",
        scratch_path(""))));
    heard("on", G4, 0);
    heard("on", A4, 0);
    assert_string_equal(ASK("get", "near", "tone.mul"), "0.1\n");
    assert_string_equal(ASK("get", "lead", "tone.mul"), "0.05\n");
    ASK("remove", "stdin", "near");
}

TEST(a_curve_is_attached_on_the_bar_and_takes_its_input_from_osc)
{
    const int64_t start = start_lead();
    ASK("set", "lead", "curve.rate=in speed; speed * unit ~ 1000", "in.speed=2", "--at=bar");
    int64_t last = start;
    int64_t next = start;
    for (int bar = 1; next - last != BAR / 2; bar++) {
        last = next;
        next = heard("on", C4, bar);
        assert_true(next - last == BAR || next - last == BAR / 2);
    }
    send_osc(osc_port, "/smuck/lead/in/speed", 4, 0);
    while (next - last != BAR / 4) {
        last = next;
        next = heard_from("on", C4, last + 1);
        assert_true(next - start < 40 * (int64_t)BAR);
    }
}

TEST(a_client_that_waits_for_the_daemon_to_quit_is_told_if_that_is_cancelled)
{
    start_lead();
    const process quitting = process_start(WORDS(SMUCK_PROGRAM, "quit", "--at=100000"));
    while (!strstr(ASK("status"), ": quit --at 100000\n")) {
        sleep_seconds(0.01);
    }
    assert_contains(process_shell("echo help | smuck repl").out, "cancel ");
    ASK("cancel", "all");
    assert_contains(process_wait(quitting, 20).err, "the quit was cancelled");
}

static void assert_refused(outcome ran, int status, const char *words)
{
    assert_int_equal(ran.status, status);
    assert_contains(ran.err, words);
}

TEST(what_fails_is_told_to_its_client_and_changes_nothing)
{
    const int64_t start = start_lead();
    const char *broken = scratch_write_text("broken.smk", "c4 d4\ne4 h9\n");
    assert_refused(SMUCK("add", broken), 1, "broken.smk:2:4");
    assert_refused(SMUCK("replace", "lead", broken), 1, "broken.smk:2:4");
    assert_refused(SMUCK("replace", "lead", "-e", "c", "-i", "kazoo"), 2, "is no instrument");
    assert_refused(SMUCK("replace", "nobody", "-e", "c"), 1, "no piece 'nobody'");
    assert_refused(SMUCK("add", "-e", "c", "--at=soon"), 2, "--at takes");
    assert_refused(SMUCK("add", "-e", "c", "--at=bar", "--with=77777"), 1, "no piece '77777'");
    assert_refused(SMUCK("add", "-e", "c", "--name=all"), 2, "a name");
    assert_refused(SMUCK("set", "lead", "rate=2", "gain=loud"), 2, "takes a number");
    assert_refused(SMUCK("set", "lead", "rate=2", "m1=h9", "--at=bar"), 1, "1:1");
    assert_refused(SMUCK("set", "lead", "rate=2", "m7=c"), 2, "no measure '7'");
    assert_refused(SMUCK("set", "lead", "rate=5000", "--at=bar"), 2, "'rate' is from");
    assert_refused(SMUCK("set", "lead", "rate=2", "instrument=nowhere.c"), 1, "nowhere.c");
    assert_refused(SMUCK("set", "lead", "rate=2", "1.gain=0"), 2, "no part 1");
    assert_refused(SMUCK("remove", "lead", "nobody"), 1, "no piece 'nobody'");
    assert_contains(SMUCK("add", "-e", "c4|q|v1.5").err, "warning");
    const int bars = heard_count("on", D4) + 1;
    assert_int_equal(heard("on", D4, bars), start + bars * (int64_t)BAR + BEAT);
    assert_null(strstr(scratch_read(daemon_process.err_path), "broken"));
}

TEST(status_tells_of_each_piece_and_of_the_engine)
{
    start_lead();
    ASK("add", "corpus/minuet.musicxml", "--at=1000s");
    ASK("add", "-e", "c5|w", "--loop", "--duration=0.05");
    assert_int_equal(heard("off", C5, 0) - heard("on", C5, 0), JACK_SAMPLE_RATE / 20);
    json_t *status = json_loads(ASK("status", "--json"), 0, NULL);
    const json_t *pieces = json_object_get(status, "pieces");
    const json_t *lead = json_array_get(pieces, 0);
    assert_int_equal(json_array_size(pieces), 2);
    assert_string_equal(text_in(lead, "state"), "playing");
    assert_string_equal(text_in(lead, "source"), "c4|q d4 e4 f4");
    assert_near(fmod(number_in(lead, "age") * 10, 4), number_in(lead, "position"), 1e-3);
    assert_true(number_in(lead, "cpu") > 0 && number_in(lead, "missed") >= 0);
    assert_string_equal(text_in(json_array_get(pieces, 1), "name"), "minuet");
    assert_string_equal(text_in(json_array_get(pieces, 1), "state"), "waiting");
    assert_near(number_in(json_object_get(status, "engine"), "period"), JACK_PERIOD, 0);
    assert_near(number_in(json_object_get(status, "engine"), "waiting"), 1, 0);
    json_decref(status);

    const process watcher = process_start(WORDS(SMUCK_PROGRAM, "status", "--watch"));
    assert_true(wait_for_text(watcher.out_path, "minuet", 10));
    ASK("suspend", "all");
    assert_true(wait_for_text(watcher.out_path, "suspended", 10));
    assert_int_equal(process_stop(watcher, SIGINT).status, 0);
    assert_int_equal(notes_left_on(), 0);
}

TEST(a_subscriber_is_told_positions)
{
    const int64_t start = start_lead();
    const caller client = caller_open();
    json_decref(caller_ask(client, "{'command':'subscribe','positions':0.02}"));
    for (int i = 0; i < 5; i++) {
        json_t *event = caller_read(client);
        assert_string_equal(text_in(event, "event"), "position");
        const double beats = (number_in(event, "sample") - (double)start) / BEAT;
        assert_near(remainder(number_in(event, "position") - beats, 4), 0, 1e-3);
        json_decref(event);
    }
    caller_close(client);
}

TEST(osc_moves_a_playhead_at_its_time_tag_and_can_do_no_more)
{
    start_lead();
    json_t *status = json_loads(ASK("status", "--json"), 0, NULL);
    const double time = number_in(json_object_get(status, "engine"), "time");
    const double sample = number_in(json_object_get(status, "engine"), "sample");
    json_decref(status);
    send_osc(osc_port, "/smuck/lead/suspend", 1, time + 0.5);
    send_osc(osc_port, "/smuck/lead/0/gain", 0.5F, 0);
    send_osc(osc_port, "/smuck/lead/m1", 72, 0);
    send_osc(osc_port, "/smuck/lead/instrument", 1, 0);
    /* The dummy driver's clock may slip against the system's, by whole periods. */
    assert_near(heard("pause", NAN, 0), sample + 0.5 * JACK_SAMPLE_RATE, 0.1 * JACK_SAMPLE_RATE);
    assert_string_equal(ASK("get", "lead", "gain"), "0.5\n");
    assert_int_equal(heard_count("on", C5), 0);
    assert_true(wait_for_text(daemon_process.err_path, "'instrument'", 10));
    send_osc(osc_port, "/smuck/all/resume", 1, 0);
    heard("play", NAN, 1);
}

TEST(code_is_evaluated_in_one_namespace)
{
    start_lead();
    assert_string_equal(ASK("eval", "root = 72"), "");
    assert_string_equal(ASK("eval", "root + 12, second"), "84\t48000\n");
    assert_refused(SMUCK("eval", "root +"), 1, ":1:");
    assert_refused(SMUCK("eval", "error('oh no')"), 1, "oh no");
    assert_null(strchr(ASK("eval", "'\\27[2J'"), '\033'));
    ASK("eval", "play(root, 0.5, 100)", "--at=bar");
    assert_int_equal((heard("on", C5, 0) - heard("on", C4, 0)) % BAR, 0);
    assert_int_equal(heard("off", C5, 0) - heard("on", C5, 0), 100);
}

TEST(a_script_is_added_redefined_and_replaced_without_losing_a_beat)
{
    start_lead();
    ASK("remove", "all");
    ASK("add", scratch_write_text("pulse.lua", "function pulse() play(72, 0.5, 10 * second)\n"
                                               "  schedule(now() + 100 * ms, 'pulse') end\n"
                                               "pulse()\n"));
    const int64_t start = heard("on", C5, 0);
    ASK("eval",
        "function pulse() play(84, 0.5, 10 * second) schedule(now() + 100 * ms, 'pulse') end");
    assert_int_equal(heard("on", C6, 0), start + heard_count("on", C5) * (int64_t)BEAT);
    assert_refused(SMUCK("eval", "while true do pcall(function() while true do end end) end"), 1,
                   "without letting time pass");
    ASK("replace", "pulse", "-e", "g4|w", "--at=100ms");
    assert_int_equal(heard("off", C5, 0), heard("on", G4, 0));
    ASK("eval", scratch_format("add('%s')", scratch_path("pulse.lua")));
    assert_contains(ASK("status"), "pulse.lua");
    ASK("remove", "all");
    assert_int_equal(notes_left_on(), 0);
}

TEST(a_script_gets_the_words_after_it_and_a_score_takes_none)
{
    start_lead();
    ASK("add", scratch_write_text("told.lua", "play((...))"), "C6");
    heard("on", C6, 0);
    assert_refused(SMUCK("add", "corpus/round.smk", "C6"), 2, "unexpected 'C6'");
    assert_refused(SMUCK("add"), 2, "expected a score");
}

TEST(the_repl_takes_lua_over_several_lines_and_commands)
{
    start_lead();
    const char *lines =
        scratch_write_text("lines", "function twice(x)\n  return 2 * x\nend\n\ntwice(21)\nset lead "
                                    "'rate=0.5'\nget lead rate\n");
    assert_string_equal(succeed(process_shell(scratch_format("smuck repl < %s", lines))),
                        "42\n0.5\n");
}

TEST(the_repl_remembers_lines_from_one_run_to_the_next)
{
    const char *tmux = scratch_format("tmux -S %s -f /dev/null", scratch_path("tmux"));
    const char *start = scratch_format(
        "%s new-session -d 'XDG_STATE_HOME=%s %s repl; XDG_STATE_HOME=%s %s repl'", tmux,
        scratch_path("state"), SMUCK_PROGRAM, scratch_path("state"), SMUCK_PROGRAM);
    const char *await =
        scratch_format("await() { for i in $(seq 200); do "
                       "[ $(%s capture-pane -p | grep -o \"$1\" | wc -l) -ge $2 ] && return; "
                       "sleep 0.05; done; return 1; }",
                       tmux);
    succeed(process_shell(scratch_format(
        "%s; trap '%s kill-server' EXIT; %s && await 'smuck>' 1 && %s send-keys '111 * 7' Enter && "
        "await 'smuck>' 2 && %s send-keys C-d && await 'smuck>' 3 && %s send-keys Up Enter && "
        "await 777 2",
        await, tmux, start, tmux, tmux, tmux)));
}

TEST(quitting_leaves_a_whole_recording_and_no_socket)
{
    start_lead();
    ASK("replace", "lead", "-e", "a4|w", "--loop", "--rate=0.1");
    const double start = (double)heard("on", A4, 0) / JACK_SAMPLE_RATE;
    ASK("quit", "--offset=0.6s");
    assert_int_not_equal(access(scratch_path("smuck.sock"), F_OK), 0);
    const recording kept = recording_read(scratch_path("set.wav"));
    assert_near(recording_pitch(recording_between(kept, start + 0.3, start + 0.55), 50, 90), A4,
                0.05);
    succeed(process_wait(daemon_process, 10));
}

TEST(a_daemon_whose_default_is_a_port_still_opens_the_sound_device)
{
    jack_server_need();
    const process daemon =
        daemon_start(WORDS("--instrument", scratch_format("osc:127.0.0.1:%d", free_udp_port())));
    assert_contains(ASK("status", "--json"), scratch_format("\"period\": %d,", JACK_PERIOD));
    ASK("quit");
    succeed(process_wait(daemon, 10));
}
