/* A session's pieces and its grid. */
#include <harness/live_set.h>
#include <harness/scratch.h>
#include <harness/testing.h>

#include <smuck/perform.h>

static const smuck_when at_bar = {"bar"};

static void open_with_loop(void)
{
    set_open(SMUCK_SESSION_OFFLINE);
    SET_ADD(NULL, "text=c4|h d4", "loop", "name=a");
}

TEST(options_are_typed_and_say_what_is_wrong)
{
    static const char *const wrong[][3] = {
        {"rate", "fast", "a number from -1000 to 1000"},
        {"loop", "1.5", "a whole number"},
        {"tick", "0", "a time above 0"},
        {"audio", "oss", "jack or null"},
        {"gain", "violin=9", "from 0 to 4, not '9'"},
        {"watch", "yes", "takes no value"},
        {"bpm", NULL, "needs a value"},
        {"rat", "2", "did you mean --rate"},
        {"transpose", "up", "--transpose"},
    };
    smuck_options *options = smuck_options_new(NULL);
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++) {
        smuck_error error;
        assert_int_equal(smuck_options_set(options, wrong[i][0], wrong[i][1], &error),
                         SMUCK_ERROR_ARGUMENT);
        assert_contains(error.message, wrong[i][2]);
        assert_int_equal(smuck_options_set(options, wrong[i][0], wrong[i][1], NULL),
                         SMUCK_ERROR_ARGUMENT);
    }
    assert_ok(smuck_options_set_number(options, "rate", -0.5, NULL));
    smuck_options_free(options);
}

TEST(the_table_of_options_is_that_of_the_command_line)
{
    const char *help =
        scratch_format("%s%s", SMUCK("play", "--help").out, SMUCK("add", "--help").out);
    size_t count = 0;
    for (const smuck_option *each; (each = smuck_option_at(count)); count++) {
        assert_contains(help, scratch_format("--%s", each->name));
        assert_contains(help, each->help);
    }
    assert_true(count > 60);
}

TEST(the_last_input_counts)
{
    set_open(SMUCK_SESSION_OFFLINE);
    scratch_write_text("second.smk", "d4");
    SET_ADD(NULL, "input=first.smk", "input=second.smk");
    assert_string_equal(set_listing(), "1:second:playing ");
}

TEST(pieces_join_are_replaced_and_leave_on_the_barline)
{
    open_with_loop();
    set_run_to(100);
    assert_int_equal(SET_ADD("bar", "text=g4|w", "loop", "name=b"), 2);
    assert_string_equal(set_listing(), "1:a:playing 2:b:waiting [add b --at bar] ");
    set_run_to(2100);
    smuck_options *other = set_options(WORDS("text=e4|w", "loop"));
    assert_int_equal(smuck_session_replace(the_set, "a", other, &at_bar, NULL), 1);
    smuck_options_free(other);
    assert_ok(smuck_session_remove(the_set, "b", &at_bar, NULL));
    set_run_to(6100);
    assert_string_equal(set_take_onsets(), "0:60 1000:62 2000:60 2000:67 3000:62 4000:64 6000:64 ");
    assert_string_equal(set_listing(), "1:a:playing ");
}

TEST(a_suspended_piece_goes_on_from_its_place_and_removes_itself_at_its_end)
{
    set_open(SMUCK_SESSION_OFFLINE);
    SET_ADD(NULL, "text=c4|q d e");
    assert_ok(smuck_session_suspend(the_set, "1", &(smuck_when){"beat"}, NULL));
    assert_ok(smuck_session_resume(the_set, "all", &(smuck_when){"3s"}, NULL));
    set_run_to(2000);
    assert_string_equal(set_listing(), "1:text:suspended [resume all --at 3s] ");
    set_run_to(4001);
    assert_string_equal(set_take_onsets(), "0:60 3000:62 3500:64 ");
    assert_string_equal(set_listing(), "");
}

TEST(what_fails_to_load_changes_nothing)
{
    open_with_loop();
    smuck_options *broken = set_options(WORDS("text=c4 zz"));
    assert_int_equal(smuck_session_replace(the_set, "a", broken, NULL, &set_error), 0);
    assert_contains(set_error.message, ":1:4");
    assert_int_equal(smuck_session_add(the_set, broken, NULL, NULL), 0);
    smuck_options_free(broken);
    assert_int_equal(set_add("soon", WORDS("text=c")), 0);
    assert_int_equal(set_add(NULL, WORDS("text=c", "name=all")), 0);
    assert_int_equal(set_add(NULL, WORDS("text=c", "set=nothing=1")), 0);
    assert_string_equal(set_listing(), "1:a:playing ");
}

TEST(a_command_for_a_piece_that_has_gone_stops_waiting)
{
    open_with_loop();
    SET_ADD(NULL, "text=g4|w", "loop", "name=b");
    assert_ok(set_commit("a", "1000", WORDS("gain=0.5")));
    assert_ok(smuck_session_suspend(the_set, "all", &(smuck_when){"1000"}, NULL));
    assert_ok(smuck_session_remove(the_set, "a", NULL, NULL));
    set_run_to(1);
    assert_string_equal(set_listing(), "2:b:playing [suspend all --at 1000] ");
    assert_ok(smuck_session_remove(the_set, "b", NULL, NULL));
    set_run_to(2);
    assert_string_equal(set_listing(), "");
    assert_false(smuck_engine_is_busy(smuck_session_engine(the_set)));
}

TEST(a_command_that_counts_by_a_removed_piece_goes_on_at_its_last_tempo)
{
    open_with_loop();
    set_run_to(100);
    SET_ADD("bar", "text=g4|w");
    assert_ok(smuck_session_remove(the_set, "a", NULL, NULL));
    set_run_to(3000);
    assert_string_equal(set_take_onsets(), "0:60 2000:67 ");
}

TEST(waiting_commands_can_be_cancelled)
{
    open_with_loop();
    SET_ADD("bar", "text=g4|w");
    assert_ok(set_commit("a", "bar", WORDS("rate=2")));
    assert_ok(smuck_session_cancel(the_set, 2, NULL));
    assert_int_equal(smuck_session_cancel(the_set, 2, NULL), SMUCK_ERROR_INPUT);
    assert_string_equal(set_listing(), "1:a:playing 2:text:waiting [add text --at bar] ");
    assert_ok(smuck_session_cancel(the_set, 0, NULL));
    set_run_to(3100);
    assert_string_equal(set_listing(), "1:a:playing ");
    assert_string_equal(set_take_onsets(), "0:60 1000:62 2000:60 3000:62 ");
}

TEST(a_piece_that_ended_for_a_cancelled_replacement_is_removed)
{
    set_open(SMUCK_SESSION_OFFLINE);
    smuck_options *options = set_options(WORDS("text=c4|q"));
    smuck_session_add(the_set, options, NULL, NULL);
    smuck_session_replace(the_set, "1", options, &(smuck_when){"9s"}, NULL);
    smuck_options_free(options);
    set_run_to(1000);
    assert_string_equal(set_listing(), "1:text:ended [replace 1 --at 9s] ");
    assert_ok(smuck_session_cancel(the_set, 0, NULL));
    assert_string_equal(set_listing(), "");
}

static smuck_piece_info info_at(const char *text, smuck_sample sample)
{
    set_open(SMUCK_SESSION_OFFLINE);
    SET_ADD(NULL, text);
    set_run_to(sample);
    smuck_snapshot *now = smuck_session_snapshot(the_set, NULL);
    const smuck_piece_info info = *smuck_snapshot_piece(now, 0);
    smuck_snapshot_free(now);
    return info;
}

TEST(a_place_is_a_measure_and_a_beat_in_that_measure)
{
    const smuck_piece_info common = info_at("text=@meter 4/4\nc|w | d|w", 3750);
    assert_near(common.position, 7.5, 1e-9);
    assert_string_equal(common.measure, "2");
    assert_near(common.beat, 4.5, 1e-9);
    assert_near(info_at("text=@meter 6/8\nc|h. | d|h.", 2250).beat, 2, 1e-9);
}

static const char *visited;

static void keep_part(void *context, size_t part, const char *name, const char *instrument)
{
    (void)context;
    visited = scratch_format("%s%zu %s %s\n", visited, part, name, instrument);
}

static void keep_parameter(void *context, const char *path, double value, double min, double max)
{
    (void)context;
    visited = scratch_format("%s%s=%g %g..%g\n", visited, path, value, min, max);
}

TEST(a_piece_lists_its_parts_and_its_parameters_with_their_ranges)
{
    set_open(SMUCK_SESSION_OFFLINE);
    SET_ADD(NULL, "text=@part Top\nc5\n@part Low\nc3", "instrument=low=silent", "gain=0=0.5",
            "rate=2");
    visited = "";
    assert_ok(smuck_session_parts(the_set, "1", keep_part, NULL, NULL));
    assert_string_equal(visited, "0 Top sine\n1 Low silent\n");
    assert_ok(smuck_session_parameters(the_set, "1", keep_parameter, NULL, NULL));
    assert_contains(visited, "\nrate=2 -1000..1000\n");
    assert_contains(visited, "\n0.gain=0.5 0..4\n");
    assert_contains(visited, "\nposition=0 0..1\n");
    assert_contains(visited, "\n0.detune=0 ");
    assert_contains(visited, "\n1.pan=0 -1..1\n");
    assert_int_equal(smuck_session_parts(the_set, "2", keep_part, NULL, NULL), SMUCK_ERROR_INPUT);
}

static size_t notes_followed;

static void find_written(void *written, const smuck_session_event *event)
{
    if (event->cue && event->cue->note) {
        const smuck_note *note = smuck_score_find_note(written, event->cue->note_id);
        require(note, "note %d is not in the written score", (int)event->cue->note_id);
        const smuck_part *part = smuck_score_part(written, event->cue->part);
        assert_ptr_equal(smuck_note_measure(note), smuck_part_measure(part, event->cue->measure));
        assert_near(smuck_note_pitch(note), event->cue->note->pitch, 2); /* Ornaments stray. */
        notes_followed += event->cue->kind == SMUCK_CUE_ON;
    }
}

TEST(each_cue_leads_back_to_the_written_score_through_repeats_and_in_reverse)
{
    for (int rate = -8; rate <= 8; rate += 16) {
        set_open(SMUCK_SESSION_SILENT);
        SET_ADD(NULL, "input=corpus/minuet.musicxml", scratch_format("rate=%d", rate));
        smuck_score *written = smuck_session_score(the_set, "minuet", NULL);
        smuck_score *plain = smuck_score_perform(written, 0, NULL, NULL);
        assert_true(smuck_score_duration(plain) > 1.5 * smuck_score_duration(written));
        notes_followed = 0;
        assert_ok(smuck_session_listen(the_set, find_written, written, NULL));
        set_run_to(60000);
        smuck_session_unlisten(the_set, find_written, written);
        assert_true(notes_followed > 200);
        smuck_score_free(plain);
        smuck_score_free(written);
    }
}

/** Adds a successor from inside the event, and then stops listening. */
static void follow_with_another(void *context, const smuck_session_event *event)
{
    if (!event->cue) {
        visited = scratch_format("%s%d:%d ", visited, (int)event->sample, event->state);
    }
    if (!event->cue && event->state == SMUCK_PIECE_REMOVED) {
        smuck_session_unlisten(the_set, follow_with_another, context);
        SET_ADD(NULL, "text=g4|q");
    }
}

TEST(a_listener_hears_of_states_and_may_use_the_session)
{
    set_open(SMUCK_SESSION_OFFLINE);
    visited = "";
    assert_ok(smuck_session_listen(the_set, follow_with_another, NULL, NULL));
    SET_ADD("beat", "text=c4|q");
    set_run_to(5000);
    assert_string_equal(visited, scratch_format("0:%d 500:%d 1000:%d ", SMUCK_PIECE_WAITING,
                                                SMUCK_PIECE_PLAYING, SMUCK_PIECE_REMOVED));
    assert_string_equal(set_take_onsets(), "500:60 1000:67 ");
}

TEST(a_stopped_session_refuses_commands)
{
    open_with_loop();
    SET_ADD("bar", "text=c");
    assert_ok(smuck_session_stop(the_set, NULL));
    assert_int_equal(set_add(NULL, WORDS("text=c")), 0);
    assert_int_equal(set_error.status, SMUCK_ERROR_UNAVAILABLE);
    assert_int_equal(set_commit("all", NULL, WORDS("rate=2")), SMUCK_ERROR_UNAVAILABLE);
    assert_null(smuck_session_snapshot(the_set, NULL));
}

TEST(a_script_names_pieces_as_the_daemon_does_even_under_play)
{
    scratch_write_text("x.smk", "c4|w");
    scratch_write_text("y.smk", "d4|w");
    const char *script = scratch_write_text(
        "names.lua", "add('x.smk', {loop = true}) add('x.smk', {loop = true}) remove('x')\n"
                     "print(find(2), find(3))\n"
                     "local id = add('x.smk') print(replace('x', 'y.smk') == id)\n"
                     "print(find('x') and true, find('y'))");
    const outcome ran = SMUCK("events", script, "--duration=5");
    assert_string_equal(ran.err, "false\tfalse\ntrue\ntrue\tfalse\n");
}
