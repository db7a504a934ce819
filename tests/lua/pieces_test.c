/* What shreds steer: playheads, instruments and other pieces. A beat is 500 samples here. */
#include <harness/scratch.h>
#include <harness/scripts.h>
#include <harness/sound.h>
#include <harness/testing.h>

#include <support/array.h>

static recording rendered(const char *code)
{
    const outcome run = script_shell(code, "smuck render script.lua -o out.wav --format float");
    require(run.status == 0, "%s", run.err);
    return recording_read(scratch_path("out.wav"));
}

static double pitch_between(recording sound, double from, double to)
{
    return recording_pitch(recording_between(sound, from, to), 40, 100);
}

TEST(a_playhead_takes_the_options_of_play_and_keeps_its_script_alive)
{
    assert_string_equal(
        script_onsets("playhead('c4 d | e f', {rate = -2, from = 'm2', loop = 2}):play()"),
        "0:65 250:64 500:65 750:64 ");
    scratch_write_text("duet.smk", "@part Top\ng4\n@part Low\nc4\n");
    assert_string_equal(
        script_onsets("playhead('duet.smk', {mute = {'top'}, transpose = 1}):play()"), "0:61 ");
}

TEST(a_playhead_pauses_seeks_and_is_waited_for)
{
    assert_string_equal(
        script_onsets("local h = playhead('c4 d e f'):play()\n"
                      "wait(600) h:pause() assert(not h.playing and h.position == 1.2)\n"
                      "wait(400) h:seek(3):play():wait() play(72)\n"
                      "h:play() wait(100) h:stop():wait()"),
        "0:60 500:62 1000:65 1500:72 1500:60 ");
}

TEST(several_paths_are_read_and_set_at_once)
{
    assert_string_equal(
        script_says("local h = playhead('c d')\n"
                    "h:set{rate = 2, ['0.gain'] = 0.5, mute = true, to = '3/2'}\n"
                    "h.bpm = 60 print(h:get('rate', 'gain', '0.mute', 'to', 'tempo'))"),
        "2\t0.5\t1\t1.5\t120\n");
}

TEST(edits_to_a_playing_score_are_heard)
{
    assert_string_equal(
        script_onsets("local s = smuck.score('c4 d | e f | g')\n"
                      "local h = playhead(s):play() assert(h.score == s)\n"
                      "wait(500) s[1][1][2].pitch = 50\n"
                      "local kept = s[1][2][1] h:set('m2', 'a3 b3')\n"
                      "assert(not pcall(function() return kept.pitch end))\n"
                      "wait(1200) s:transpose(1) wait(500) h.score = smuck.score('rx5 c5')"),
        "0:60 500:50 1000:57 1500:59 1700:60 2000:68 2500:72 ");
}

TEST(a_score_from_a_file_is_performed_for_its_playhead)
{
    script_says("local s = smuck.read('corpus/minuet.musicxml') local h = playhead(s)\n"
                "assert(h.score ~= s and h.length == 2 * s.length)");
}

TEST(a_mark_sends_the_playhead_elsewhere_on_the_same_sample_with_no_stray_note)
{
    assert_string_equal(
        script_events("local h = playhead('c4 d | e | f')\n"
                      "h:at(1, function(head) head:seek('m3') end)\n"
                      "local once once = h:at(4, function() h:seek(2) once:remove() end)\n"
                      "h:play()",
                      "")
            .out,
        "0+60 500-60 500+65 1000-65 1000+64 1500-64 1500+65 2000-65 ");
}

TEST(a_periodic_mark_runs_as_a_shred_that_may_wait)
{
    assert_string_equal(script_onsets("local h = playhead('r|w')\n"
                                      "h:every(2, function() wait(10) play(60) end) h:play()"),
                        "10:60 1010:60 ");
}

TEST(scripts_share_a_namespace_and_find_files_beside_themselves)
{
    process_shell(scratch_format("mkdir -p '%s'", scratch_path("set")));
    scratch_write_text("set/first.lua", "tonic = 62 bell = instrument('sine') add('tune.smk')");
    scratch_write_text("set/tune.smk", "r g4");
    assert_string_equal(script_onsets("add('set/first.lua') wait(10) collectgarbage()\n"
                                      "assert(not find('first')) bell:play(tonic)"),
                        "10:62 500:67 ");
}

static void write_drone(void)
{
    scratch_write_text("drone.lua",
                       "on_suspend(function() print('suspend', now()) end)\n"
                       "on_resume(function() print('resume', now()) end)\n"
                       "on_exit(function() print('exit', now()) end)\n"
                       "playhead('e4|w'):play()\n"
                       "function beat(t) play(70, 1, 1) schedule(t + 100, beat, t + 100) end\n"
                       "schedule(50, beat, 50)\n"
                       "while true do play(60, 1, 100) wait(100) end");
}

TEST(removing_a_script_ends_its_shreds_calls_playheads_and_notes)
{
    write_drone();
    const outcome run = script_events("local id = add('drone.lua') wait(120) remove(id)", "");
    assert_string_equal(run.out, "0+60 0+64 50+70 51-70 100-60 100+60 120-64 120-60 ");
    assert_string_equal(run.err, "exit\t120\n");
}

TEST(a_suspended_script_is_silent_and_goes_on_from_where_it_was)
{
    write_drone();
    const outcome run = script_events("add('drone.lua') wait(20) suspend('drone') wait(1000)\n"
                                      "resume('drone') wait(140) remove('all') play(1)",
                                      "");
    assert_string_equal(run.out, "0+60 0+64 20-64 20-60 1020+64 1050+70 1051-70 1100+60 1150+70 "
                                 "1151-70 1160-64 1160-60 ");
    assert_string_equal(run.err, "suspend\t20\nresume\t1020\nexit\t1160\n");
}

TEST(a_script_may_suspend_replace_or_remove_itself)
{
    scratch_write_text("shy.lua", "suspend('shy') play(60, 1, 1) wait(5) remove('shy') play(1)");
    scratch_write_text("old.lua", "play(50, 1, 999) wait(30) replace('old', 'd4') play(1)");
    assert_string_equal(
        script_events("add('shy.lua') add('old.lua') wait(10) resume('shy')", "").out,
        "0+50 10+60 11-60 30-50 30+62 530-62 ");
}

TEST(what_fails_to_load_changes_nothing)
{
    scratch_write_text("broken.lua", "play(");
    assert_string_equal(
        script_onsets("local id = add('c4 d')\n"
                      "local _, why = pcall(replace, id, 'broken.lua')\n"
                      "assert(why:find('broken.lua:1:'))\n"
                      "assert(not pcall(add, 'none.lua') and not pcall(remove, 9))"),
        "0:60 500:62 ");
}

TEST(an_added_score_can_be_steered_and_edited_until_it_is_gone)
{
    assert_string_equal(script_onsets("local h = find(add('c4 d e'))\n"
                                      "h.rate = 2 h.score[1][1][3].pitch = 70\n"
                                      "wait(800) assert(not pcall(h.get, h, 'rate'))"),
                        "0:60 250:62 500:70 ");
}

TEST(a_name_that_several_pieces_share_finds_the_newest)
{
    scratch_write_text("tune.smk", "c4 d");
    assert_string_equal(script_onsets("add('tune.smk') add('tune.smk', {transpose = 12})\n"
                                      "find('tune').rate = 2"),
                        "0:60 0:72 250:74 500:62 ");
}

TEST(what_an_exit_hook_plays_at_a_natural_end_is_heard)
{
    assert_string_equal(script_onsets("on_exit(function() wait(5) play(48) end) play(60, 1, 20)"),
                        "0:60 25:48 ");
}

TEST(a_runaway_hook_or_chain_of_scripts_is_ended)
{
    scratch_write_text("stubborn.lua", "on_exit(function() while true do end end) wait(99)");
    scratch_write_text("again.lua", "add('again.lua')");
    const outcome run = script_events("budget(2 * ms) add('stubborn.lua') add('again.lua') wait(1) "
                                      "remove('stubborn') play(60, 1, 1)",
                                      "");
    assert_string_equal(run.out, "1+60 2-60 ");
    assert_contains(run.err, "stubborn.lua:1: the shred was ended");
    assert_contains(run.err, "again.lua:1: the shred was ended");
}

TEST(mistakes_name_the_line)
{
    const char *const cases[][2] = {
        {"playhead('none.mid')", "none.mid: No such file"},
        {"playhead('c', {rat = 2})", "did you mean --rate?"},
        {"playhead(smuck.score('c'), {transpose = 2})", "'transpose' is for files"},
        {"playhead('script.lua')", "use add for a script"},
        {"playhead('c').rate = 'fast'", "'rate' takes a number"},
        {"playhead('c'):at('m9', print)", ""},
        {"instrument('gm:kazoo')", "kazoo"},
        {"instrument('sine').wobble = 1", "wobble"},
        {"local t = {} t.t = t instrument('sine'):set('x', t)", "holds itself"},
        {"play(128)", "a pitch is a number from 0 to 127"},
        {"metro.wait(1)", "call the metronome's methods with ':'"},
        {"schedule({at = 1, clock = 2}, print)", "a call needs one time"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const outcome run = script_events(scratch_format("\n%s", cases[i][0]), "");
        require(run.status == 1, "%s succeeded", cases[i][0]);
        assert_contains(run.err, "smuck: script.lua:2: ");
        assert_contains(run.err, cases[i][1]);
    }
}

TEST(the_commands_instrument_is_the_scripts_and_its_playheads)
{
    const outcome run = script_shell("play(69, 1, second) playhead('c5|w'):play()",
                                     "smuck render script.lua -i silent -o quiet.wav");
    assert_int_equal(run.status, 0);
    assert_near(recording_peak(recording_read(scratch_path("quiet.wav"))), 0, 0);
}

TEST(a_playhead_gets_a_new_instrument_and_its_settings_in_one_call)
{
    const recording sound = rendered("local h = playhead('a4|w', {instrument = 'silent'}):play()\n"
                                     "wait(second) h:set{instrument = 'sine', detune = 12}");
    assert_near(recording_onset(sound, 1e-3), 1, 0.002);
    assert_near(pitch_between(sound, 1.2, 1.8), 81, 0.02);
}

TEST(a_table_is_a_patch_or_a_subtree_of_one)
{
    const recording sound = rendered(
        "local p = instrument{synthDef = {id = 'tone', ugen = 'sinOsc', freq = 440, mul = 0.2}}\n"
        "wait(second / 2) p['tone.freq'] = 880\n"
        "wait(second / 2) p:set('tone.freq', {id = 'lfo', ugen = 'sinOsc', freq = 1, mul = 0, add "
        "= 220})\n"
        "assert(p:get('tone.freq').add == 220 and p:get('patch').synthDef.id == 'tone')\n"
        "wait(second / 2) p:set{['lfo.add'] = 110, ['tone.mul'] = 0.4}\n"
        "wait(second / 2)");
    const double pitches[] = {69, 81, 57, 45};
    for (size_t i = 0; i < COUNT_OF(pitches); i++) {
        assert_near(pitch_between(sound, (double)i / 2 + 0.1, (double)i / 2 + 0.45), pitches[i],
                    0.05);
    }
    assert_near(recording_peak(recording_between(sound, 1.6, 1.9)), 0.4, 0.01);
    assert_true(recording_seconds(sound) < 3);
}

TEST(curves_steer_a_playheads_rate_and_an_instruments_parameters)
{
    const char *const ways[] = {
        "playhead('c4 d e', {rate_curve = '2 * unit ~ 9'}):play()",
        "playhead('c4 d e'):set('curve.rate', '2 * unit ~ 9'):play()",
    };
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        assert_string_equal(script_onsets(ways[i]), "0:60 250:62 500:64 ");
    }
    script_says("local sine = instrument('sine') sine['curve.gain'] = 'ramp ~ 2'\n"
                "local h = playhead('c|w', {automate = {pan = 'ramp ~ 4'}}):play()\n"
                "wait(second) assert(math.abs(sine.gain - 0.5) < 0.01, sine.gain)\n"
                "assert(math.abs(h.pan - 0.25) < 0.01, h.pan)");
}

TEST(a_drone_and_a_curve_run_only_while_their_script_does)
{
    scratch_write_text("hum.lua", "hum = instrument{synthDef = {ugen = 'sinOsc', mul = 0.2}}\n"
                                  "hum['curve.pan'] = 'sin(1) ~ 100000' wait(minute)");
    const recording sound = rendered("add('hum.lua') wait(second) suspend('hum') wait(second)\n"
                                     "resume('hum') wait(second) remove('hum') wait(second)");
    for (int second = 0; second < 4; second++) {
        const double peak = recording_peak(recording_between(sound, second + 0.1, second + 0.9));
        assert_true(second % 2 ? peak < 1e-5 : peak > 0.1);
    }
    assert_near(recording_seconds(sound), 4, 0.3);
}

TEST(scripts_that_do_anything_to_each_other_leave_no_note_on_and_repeat_exactly)
{
    scratch_write_text(
        "imp.lua", "local function any(list) return list[math.random(#list)] end\n"
                   "local function piece() return math.random(math.max(last - 5, 2), last) end\n"
                   "local deeds\n"
                   "local function act() pcall(any(deeds)) end\n"
                   "deeds = {\n"
                   "  function() play(60, 1, math.random(0, 30)) end,\n"
                   "  function() bell:play(70, 1, 20) bell.cc64 = any{0, 127} end,\n"
                   "  function() bell = instrument('silent') end,\n"
                   "  function() head = playhead('c|s d e', {rate = 9, loop = any{true, 2}}) end,\n"
                   "  function() head[any{'play', 'play', 'pause', 'stop', 'wait'}](head) end,\n"
                   "  function() head:at(any{0, 0.25, 0.75}, act) end,\n"
                   "  function() head.score[1]:transpose(any{-1, 1}) end,\n"
                   "  function() other = spork(act) end,\n"
                   "  function() other = metro:schedule(metro.beat + 0.01, act) end,\n"
                   "  function() other:stop() end,\n"
                   "  function() cue[any{'wait', 'signal', 'broadcast'}](cue) end,\n"
                   "  function() any{on_exit, on_suspend, on_resume}(act) end,\n"
                   "  function() any{remove, suspend, resume, resume}(piece()) end,\n"
                   "  function() replace(piece(), any{'imp.lua', 'c|s'}) end,\n"
                   "  function() metro.bpm = math.random(60, 200) end,\n"
                   "  function() coroutine.wrap(function() act() wait(1) act() end)() end,\n"
                   "  function() table.sort({1, 2}, act) end,\n"
                   "  collectgarbage, os.exit,\n"
                   "}\n"
                   "for _ = 1, 30 do act() wait(math.random(0, 3)) end");
    const char *code =
        "cue = event()\n"
        "for _ = 1, 1000 do last = math.max(add('imp.lua'), 2) wait(3) end remove('all')";
    const outcome run = script_events(code, "");
    require(run.status == 0, "%s", run.err);
    size_t ons = 0;
    size_t offs = 0;
    for (const char *letter = run.out; *letter; letter++) {
        ons += *letter == '+';
        offs += *letter == '-';
    }
    assert_true(ons > 500);
    assert_int_equal(ons, offs);
    assert_true(strcmp(script_events(code, "").out, run.out) == 0);
}
