/* Change sets: one rule for every way of setting a path, and all of a set or none. */
#include <harness/live_set.h>
#include <harness/scratch.h>
#include <harness/scripts.h>
#include <harness/testing.h>

static void open_with_loop(void)
{
    set_open(SMUCK_SESSION_OFFLINE);
    SET_ADD(NULL, "text=c4|h d4 | e4 f4", "loop", "name=a");
    scratch_write_text("tone.json", "{\"synthDef\": {\"id\": \"osc\", \"ugen\": \"sinOsc\", "
                                    "\"freq\": 440, \"mul\": 0.1}}");
}

TEST(a_set_with_one_wrong_value_changes_nothing_and_says_so_even_for_later)
{
    static const char *const wrong[] = {
        "0.gain=on",         "nothing=1",    "tempo=90",          "m9=c",
        "m1=c zz",           "position=m9",  "curve.gain=ramp(",  "in.what=1",
        "1.instrument=sine", "instrument=x", "curve.gain=no.arc", "rate=2000",
    };
    open_with_loop();
    for (size_t i = 0; i < 2 * sizeof wrong / sizeof *wrong; i++) {
        require(set_commit("a", i % 2 ? "bar" : NULL,
                           WORDS("rate=2", "m2=g4|w", "instrument=silent", wrong[i / 2])),
                "%s was taken", wrong[i / 2]);
    }
    assert_string_equal(set_listing(), "1:a:playing ");
    assert_string_equal(set_get("a", "instrument"), "\"sine\"");
    set_run_to(4000);
    assert_string_equal(set_take_onsets(), "0:60 1000:62 2000:64 3000:65 ");
    assert_string_equal(set_log(), "");
}

TEST(a_change_is_checked_against_those_before_it)
{
    open_with_loop();
    assert_int_not_equal(set_commit("a", "bar", WORDS("instrument=tone.json", "0.detune=1")), 0);
    assert_int_not_equal(set_commit("a", "bar", WORDS("m2=", "m2=c")), 0);
    assert_ok(set_commit("a", NULL, WORDS("instrument=tone.json", "osc.freq=220")));
    assert_string_equal(set_get("a", "osc.freq"), "220");
    assert_ok(set_commit("a", "bar", WORDS("m2+=g4|w", "m3.pitches=a4", "position=m3")));
    set_run_to(4001);
    assert_string_equal(set_take_onsets(), "0:60 1000:62 2000:69 4000:60 ");
}

TEST(a_waiting_set_that_no_longer_suits_its_piece_is_logged_and_dropped_whole)
{
    open_with_loop();
    assert_ok(set_commit("a", "bar", WORDS("rate=2", "detune=1")));
    assert_ok(set_commit("a", NULL, WORDS("instrument=silent")));
    set_run_to(2500);
    assert_string_equal(set_get("a", "rate"), "1");
    assert_contains(set_log(), "set a rate=2 detune=1 --at bar: ");
}

TEST(a_change_is_for_those_of_the_pieces_that_have_it)
{
    open_with_loop();
    SET_ADD(NULL, "text=c", "loop", "instrument=silent");
    assert_ok(set_commit("all", NULL, WORDS("detune=1", "rate=2")));
    assert_string_equal(set_get("1", "detune"), "1");
    assert_string_equal(set_get("2", "rate"), "2");
    assert_int_not_equal(set_commit("all", NULL, WORDS("rate=3", "nothing=1")), 0);
    assert_string_equal(set_get("2", "rate"), "2");
}

TEST(instruments_measures_and_curves_can_be_given_as_options_and_read_back)
{
    set_open(SMUCK_SESSION_OFFLINE);
    const char *curve = scratch_write_text("swell.arc", "ramp ~ 4");
    SET_ADD(NULL, "text=c4|h d4 | e4 f4", "set=0.instrument=silent", "set=m1=g4|h a4",
            "set=curve.gain=swell.arc");
    assert_string_equal(set_get("1", "0.instrument"), "\"silent\"");
    assert_string_equal(set_get("1", "m1.pitches"), "\"g4 a\"");
    assert_string_equal(set_get("1", "curve.gain"), scratch_format("\"%s\"", curve));
    const char *first = set_get("1", "m1");
    assert_ok(
        set_commit("1", NULL, WORDS(scratch_format("m2=%.*s", (int)strlen(first) - 2, first + 1))));
    set_run_to(4000);
    assert_string_equal(set_take_onsets(), "0:67 1000:69 2000:67 3000:69 ");
}

TEST(the_written_score_follows_a_live_edit)
{
    open_with_loop();
    assert_ok(set_commit("a", NULL, WORDS("m1=b4|w")));
    smuck_score *score = smuck_session_score(the_set, "a", NULL);
    const smuck_measure *first = smuck_part_measure(smuck_score_part(score, 0), 0);
    assert_near(smuck_note_pitch(smuck_measure_note(first, 0)), 71, 0);
    smuck_score_free(score);
}

TEST(a_range_is_judged_alike_as_options_and_as_changes)
{
    static const struct {
        const char *words[3];
        const char *range; /* Null if it is refused. */
    } cases[] = {
        {{"rate=1", "from=3", "to=1"}, NULL},   {{"rate=1", "from=3", "to=3"}, NULL},
        {{"rate=1", "from=9", "to=12"}, NULL},  {{"rate=-1", "from=3", "to=1"}, "1 3"},
        {{"rate=1", "to=6", "from=m2"}, "4 6"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const char *const *words = cases[i].words;
        open_with_loop();
        assert_ok(set_commit("a", NULL, WORDS("to=2")));
        assert_int_equal(!set_commit("a", NULL, WORDS(words[0], words[1], words[2])),
                         !!cases[i].range);
        assert_int_equal(!!set_add(NULL, WORDS("text=c|w | d", words[0], words[1], words[2])),
                         !!cases[i].range);
        for (const char *const *id = WORDS("1", "2"); cases[i].range && *id; id++) {
            assert_string_equal(scratch_format("%s %s", set_get(*id, "from"), set_get(*id, "to")),
                                cases[i].range);
        }
    }
    assert_int_not_equal(set_commit("a", NULL, WORDS("to=1")), 0);
    assert_contains(set_error.message, "from must come before to");
}

TEST(any_number_is_a_place)
{
    static const double places[] = {1.0 / 3, 1e-5, 7.123456789012345, 0.1 + 0.2, 1e-300};
    open_with_loop();
    for (size_t i = 0; i < sizeof places / sizeof *places; i++) {
        smuck_changes *changes = smuck_changes_new(NULL);
        smuck_changes_set_number(changes, "position", places[i]);
        const smuck_status status = smuck_session_commit(the_set, "a", changes, NULL, &set_error);
        smuck_changes_free(changes);
        require(!status, "%s", set_error.message);
        assert_near(strtod(set_get("a", "position"), NULL), places[i], 1e-9);
    }
}

TEST(lua_sets_all_of_a_table_or_none_and_reads_the_same_paths)
{
    assert_string_equal(script_says("local h = playhead('c4|h d4 | e4|w', {instrument = 'sine'})\n"
                                    "print((pcall(h.set, h, {rate = 2, solo = 'maybe'})), h.rate)\n"
                                    "print((pcall(h.set, h, {from = 3, to = 1})), h.from)\n"
                                    "h.to = 1 h.from = 'm2' h.to = 8\n"
                                    "print(h.from, h:get('0.instrument', 'm2.pitches'))\n"
                                    "local i = instrument('sine')\n"
                                    "print((pcall(i.set, i, {gain = 0.5, pan = 'left'})), i.gain)"),
                        "false\t1\nfalse\t0\n4\tsine\te4\nfalse\t1\n");
}

TEST(a_range_that_one_piece_cannot_take_is_set_in_the_others)
{
    open_with_loop();
    SET_ADD(NULL, "text=c4|q", "loop");
    set_error.status = SMUCK_OK;
    assert_ok(set_commit("all", "beat", WORDS("from=6", "rate=2")));
    assert_ok(set_error.status);
    set_run_to(501);
    assert_string_equal(set_get("1", "from"), "6");
    assert_string_equal(set_get("2", "from"), "0");
    assert_string_equal(set_get("2", "rate"), "2");
    assert_int_equal(set_add(NULL, WORDS("text=c|w", "set=from=3", "set=to=1")), 0);
    assert_string_equal(set_error.message, "from must come before to");
}

TEST(a_waiting_instrument_does_not_go_to_another_part_after_a_replacement)
{
    set_open(SMUCK_SESSION_OFFLINE);
    SET_ADD(NULL, "text=@part Violin\nc5\n@part Cello\nc3", "loop");
    assert_ok(set_commit("1", "1s", WORDS("cello.instrument=silent")));
    smuck_options *swapped = set_options(WORDS("text=@part Cello\nc3\n@part Violin\nc5", "loop"));
    smuck_session_replace(the_set, "1", swapped, NULL, NULL);
    smuck_options_free(swapped);
    set_run_to(1001);
    assert_string_equal(set_get("1", "violin.instrument"), "\"sine\"");
    assert_contains(set_log(), "'cello' is another part now");
}

TEST(a_patch_refuses_the_options_of_a_score_but_takes_their_paths)
{
    open_with_loop();
    assert_int_equal(set_add(NULL, WORDS("input=tone.json", "rate=2")), 0);
    assert_contains(set_error.message, "--rate is for a score");
    SET_ADD(NULL, "input=tone.json", "set=rate=2");
    assert_ok(set_commit("tone", NULL, WORDS("loop=1")));
    assert_string_equal(set_get("tone", "curve.gain"), "\"off\"");
    assert_null(smuck_session_get(the_set, "tone", "curve.nonsense", NULL));
}

TEST(lua_may_move_the_ends_of_a_range_one_at_a_time)
{
    assert_string_equal(script_onsets("local h = playhead('c4 d e f g a', {to = 2})\n"
                                      "h:set{from = 4, gain = 0.5} h.to = 6 h:play()"),
                        "0:67 500:69 ");
}
