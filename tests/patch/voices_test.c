/** What notes and controllers do to a patch, and how its voices begin and end. */
#include <harness/cue_log.h>
#include <harness/patch_rig.h>
#include <harness/scratch.h>
#include <harness/testing.h>

#define TONE "{note: {freq: 'a.freq', velocity: 'a.mul'}, synthDef: {id: 'a', ugen: 'sin'}}"
#define GATED(generator) "{note: {gate: 'env.gate'}, synthDef: " generator "}"
#define ENVELOPE "{id: 'env', ugen: 'asr', attack: 0, release: 0.1}"

static double last_sample(patch_rig rig)
{
    return rig_sample(rig_run(rig, 0.01), 479);
}

static void send(patch_rig rig, smuck_event_kind kind, int number, int value)
{
    assert_ok(smuck_desk_control(rig.desk, &(smuck_event){kind, {0, 1}, number, value}));
}

TEST(each_part_of_a_note_reaches_its_paths)
{
    static const struct {
        const char *mapping;
        double value;
    } cases[] = {
        {"freq: 'a.value'", 880},
        {"pitch: 'a.value'", 81},
        {"velocity: 'a.value'", 0.25},
        {"beats: 'a.add'", 2},
        {"seconds: 'a.value'", 0.5},
        {"gate: 'a.add'", 2},
        {"pitch: ['a.value', {path: 'a.add', pow: 0.5, mul: 2, add: 1}]", 100},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const patch_rig rig = rig_open(
            scratch_format("{note: {%s}, synthDef: {id: 'a', ugen: 'value'}}", cases[i].mapping),
            NULL);
        assert_near(last_sample(rig), 0, 0);
        rig_strike(rig, 81, 0.25);
        assert_near(last_sample(rig), cases[i].value, 1e-4);
        smuck_engine_free(rig.engine);
    }
}

TEST(controllers_reach_held_notes_and_later_ones)
{
    const patch_rig rig =
        rig_open("{note: {cc1: 'a.sources.0', bend: 'a.sources.1', pressure: 'a.sources.2'},"
                 " synthDef: {id: 'a', ugen: 'sum', sources: [3, 0, 0]}}",
                 NULL);
    rig_strike(rig, 60, 1);
    assert_near(last_sample(rig), 3, 0);
    send(rig, SMUCK_EVENT_CONTROLLER, 1, 127);
    send(rig, SMUCK_EVENT_BEND, 0, -4096);
    rig_strike(rig, 62, 1);
    assert_near(last_sample(rig), 2 * 0.5, 1e-6);
    send(rig, SMUCK_EVENT_PRESSURE, 0, 127);
    assert_near(last_sample(rig), 2 * 1.5, 1e-6);
    send(rig, SMUCK_EVENT_KEY_PRESSURE, 62, 0);
    assert_near(last_sample(rig), 1.5 + 0.5, 1e-6);
    smuck_engine_free(rig.engine);
}

TEST(a_chord_is_its_notes_at_unity_gain_in_both_channels_and_follows_the_bend)
{
    const patch_rig rig = rig_open(TONE, NULL);
    rig_strike(rig, 57, 0.5);
    rig_strike(rig, 76.5, 0.125);
    const recording chord = rig_run(rig, 0.5);
    assert_near(recording_level_at(chord, 57), 0.5, 1e-4);
    assert_near(recording_level_at(chord, 76.5), 0.125, 1e-4);
    assert_near(recording_rms(chord, RIGHT), recording_rms(chord, LEFT), 0);
    send(rig, SMUCK_EVENT_BEND, 0, 4096);
    assert_near(recording_level_at(rig_run(rig, 0.5), 58), 0.5, 1e-4);
    send(rig, SMUCK_EVENT_CONTROLLER, SMUCK_CC_RPN, 0);
    send(rig, SMUCK_EVENT_CONTROLLER, SMUCK_CC_RPN_FINE, 0);
    send(rig, SMUCK_EVENT_CONTROLLER, SMUCK_CC_DATA, 12);
    assert_near(recording_level_at(rig_run(rig, 0.5), 63), 0.5, 1e-4);
    smuck_engine_free(rig.engine);
}

TEST(a_voice_with_no_envelope_fades_for_three_milliseconds)
{
    const patch_rig rig = rig_open("{note: {}, synthDef: {ugen: 'value'}}", NULL);
    const smuck_ticket note = rig_strike(rig, 60, 1);
    const recording start = rig_run(rig, 0.01);
    smuck_desk_note_off(rig.desk, note);
    const recording end = rig_run(rig, 0.01);
    for (int frame = 0; frame < 480; frame++) {
        assert_near(rig_sample(start, frame), fmin(frame / 144.0, 1), 1e-6);
        assert_near(rig_sample(end, frame), fmax(1 - frame / 144.0, 0), 1e-6);
    }
    smuck_engine_free(rig.engine);
}

TEST(a_voice_with_an_envelope_has_no_fade_and_the_pedal_holds_its_gate)
{
    const patch_rig rig = rig_open(GATED(ENVELOPE), NULL);
    send(rig, SMUCK_EVENT_CONTROLLER, SMUCK_CC_SUSTAIN, 127);
    smuck_desk_note_off(rig.desk, rig_strike(rig, 60, 1));
    assert_near(rig_sample(rig_run(rig, 0.5), 0), 1, 0);
    send(rig, SMUCK_EVENT_CONTROLLER, SMUCK_CC_SUSTAIN, 0);
    const recording release = rig_run(rig, 0.2);
    for (int frame = 0; frame < 9600; frame++) {
        assert_near(rig_sample(release, frame), fmax(1 - frame / 4800.0, 0), 1e-6);
    }
    smuck_engine_free(rig.engine);
}

TEST(an_echo_outlives_its_note_and_a_drone_beside_the_envelope_does_not)
{
    const patch_rig echo =
        rig_open(GATED("{ugen: 'delay', time: 0.9, source: " ENVELOPE "}"), NULL);
    smuck_desk_note_off(echo.desk, rig_strike(echo, 60, 1));
    const recording late = rig_run(echo, 1.1);
    assert_near(recording_onset(late, 0.5), 0.9, 1e-9);
    assert_near(rig_sample(late, 45601), 0.5, 1e-6);
    const patch_rig drone = rig_open(GATED("{ugen: 'sum', sources: [1, " ENVELOPE "]}"), NULL);
    smuck_desk_note_off(drone.desk, rig_strike(drone, 60, 1));
    assert_true(recording_peak(recording_between(rig_run(drone, 0.12), 0.09, 0.1)) > 1);
    assert_near(recording_peak(rig_run(drone, 0.1)), 0, 0);
    smuck_engine_free(echo.engine);
    smuck_engine_free(drone.engine);
}

TEST(each_note_has_a_fresh_voice_and_a_taken_voice_does_not_click)
{
    const patch_rig rig = rig_open(
        "{note: {}, synthDef: {ugen: 'delay', time: 0.001, source: {ugen: 'sin', freq: 50}}}",
        "voices=1");
    rig_strike(rig, 60, 1);
    const recording first = rig_run(rig, 0.025);
    for (int again = 0; again < 40; again++) {
        rig_strike(rig, 60, 1);
        const recording next = rig_run(rig, 0.025);
        assert_near(recording_difference(recording_between(first, 0.003, 1),
                                         recording_between(next, 0.003, 1)),
                    0, 0);
        assert_near(rig_sample(next, 0), rig_sample(first, 1199), 0.01);
        assert_true(recording_roughness(next) < 0.02);
    }
    for (int flood = 0; flood < 100; flood++) {
        rig_strike(rig, 60, 1);
    }
    rig_run(rig, 0.01);
    assert_near(recording_peak(rig_run(rig, 0.02)), 1, 1e-4);
    smuck_engine_free(rig.engine);
}

TEST(a_voice_that_is_held_in_silence_is_not_computed)
{
    /* Its line would reach 1 in the second that passes, if the voice were kept running. */
    const patch_rig rig =
        rig_open(GATED("{ugen: 'line', mul: {id: 'env', ugen: 'envGen', envelope: {type: 'adsr', "
                       "attack: 0, decay: 0.05, sustain: 0}}}"),
                 NULL);
    rig_strike(rig, 60, 1);
    rig_run(rig, 1);
    rig_set(rig, "env.add", "1");
    assert_near(rig_sample(rig_run(rig, 0.01), 0), 0.1, 0.02);
    smuck_engine_free(rig.engine);
}

TEST(a_voice_that_blows_up_is_silenced_and_starts_again)
{
    const patch_rig rig = rig_open(
        "{ugen: 'lag', time: 0.001, source: {id: 'a', ugen: 'line', start: 1, mul: 1e300}}", NULL);
    assert_near(recording_peak(rig_run(rig, 0.1)), 0, 0);
    rig_set(rig, "a.mul", "0.5");
    rig_run(rig, 0.1);
    assert_near(last_sample(rig), 0.5, 1e-6);
    smuck_engine_free(rig.engine);
}

TEST(a_patch_with_no_notes_follows_its_playheads_transport_and_mute)
{
    smuck_engine *engine = smuck_engine_new(RIG_RATE, NULL);
    smuck_score *score = score_of("r|w");
    smuck_playhead *head = smuck_playhead_new(score);
    const char *clock = "{synthDef: {id: 'a', ugen: 'value'}, score: {interval: 'repeat', time: "
                        "0.1, change: {values:"
                        " {'a.value': {synthDef: {ugen: 'sequence', values: [2, 3, 4, 5, 6]}}}}}}";
    assert_ok(smuck_playhead_set_instrument(
        head, 0, smuck_orchestra_make(smuck_orchestra_new(engine), clock, NULL, NULL, NULL)));
    assert_ok(smuck_playhead_attach(head, engine));
    assert_near(recording_peak(recording_render(engine, 0.5)), 0, 0);
    smuck_playhead_play(head);
    assert_near(rig_sample(recording_render(engine, 0.15), 0), 1, 0);
    smuck_playhead_pause(head);
    const recording paused = recording_render(engine, 0.5);
    assert_true(recording_roughness(paused) < 0.02);
    assert_near(recording_peak(recording_between(paused, 0.003, 1)), 0, 0);
    smuck_playhead_play(head);
    assert_near(recording_onset(recording_render(engine, 0.1), 2.5), 0.05, 1e-9);
    assert_ok(smuck_playhead_set(head, "0.mute", 1, NULL));
    assert_near(recording_peak(recording_between(recording_render(engine, 0.2), 0.003, 1)), 0, 0);
    assert_ok(smuck_playhead_set(head, "0.mute", 0, NULL));
    assert_near(recording_peak(recording_render(engine, 0.01)), 5, 0);
    smuck_score_free(score);
    smuck_engine_free(engine);
}
