#include "keys.h"

#include "snapshot.h"
#include "terminal.h"
#include <session/barlines.h>
#include <session/changes.h>

#include <math.h>

const char key_summary[] =
    "space pause  arrows seek/speed  r reverse  [ ] l loop  tab part  m mute  s solo  q quit";

static const double rate_step = 0.05;

/** Within this many beats after a barline, going back means the measure before. */
static const double grace_beats = 1;

static void toggle_pause(key_state *state, piece *playing)
{
    (void)state;
    const bool is_playing = smuck_playhead_transport(playing->head) == SMUCK_PLAYING;
    (is_playing ? smuck_session_suspend : smuck_session_resume)(playing->session, "all", NULL,
                                                                NULL);
}

static void seek_within_range(smuck_playhead *head, double beat)
{
    const double within =
        fmin(fmax(beat, playhead_number(head, "from")), playhead_number(head, "to"));
    smuck_playhead_set(head, "position", within, NULL);
}

static double barline_from(const smuck_playhead *head, double offset, bool backwards)
{
    return smuck_beat_to_double(barline_beyond(smuck_playhead_score(head),
                                               smuck_playhead_position(head) + offset, backwards));
}

static void seek_on(key_state *state, piece *playing)
{
    (void)state;
    seek_within_range(playing->head, barline_from(playing->head, 0, false));
}

static void seek_back(key_state *state, piece *playing)
{
    (void)state;
    const bool moving = smuck_playhead_transport(playing->head) == SMUCK_PLAYING;
    seek_within_range(playing->head, barline_from(playing->head, moving ? -grace_beats : 0, true));
}

static void seek_start(key_state *state, piece *playing)
{
    (void)state;
    seek_within_range(playing->head, 0);
}

static void change_speed(smuck_playhead *head, double step)
{
    const double rate = playhead_number(head, "rate");
    const double speed = fmax(round((fabs(rate) + step) / rate_step), 1) * rate_step;
    smuck_playhead_set_rate(head, copysign(speed, rate));
}

static void go_faster(key_state *state, piece *playing)
{
    (void)state;
    change_speed(playing->head, rate_step);
}

static void go_slower(key_state *state, piece *playing)
{
    (void)state;
    change_speed(playing->head, -rate_step);
}

/** Reaching the start after turning round is not the end that the user was waiting for. */
static void reverse(key_state *state, piece *playing)
{
    const double rate = -playhead_number(playing->head, "rate");
    smuck_playhead_set_rate(playing->head, rate);
    if (state->holds_end || (rate < 0 && !playing->lingers)) {
        playing->lingers = state->holds_end = !state->holds_end;
    }
    if (smuck_playhead_transport(playing->head) == SMUCK_STOPPED) {
        smuck_playhead_play(playing->head);
    }
}

static void mark_loop_start(key_state *state, piece *playing)
{
    (void)state;
    smuck_playhead *head = playing->head;
    const double just_after = 1e-9;
    smuck_playhead_set(head, "from", barline_from(head, just_after, true), NULL);
}

static void mark_loop_end(key_state *state, piece *playing)
{
    (void)state;
    smuck_playhead_set(playing->head, "to", barline_from(playing->head, 0, false), NULL);
    smuck_playhead_set_loop(playing->head, SMUCK_FOREVER);
}

static void toggle_loop(key_state *state, piece *playing)
{
    (void)state;
    const bool loops = playhead_number(playing->head, "loop") != 1;
    smuck_playhead_set_loop(playing->head, loops ? 1 : SMUCK_FOREVER);
    if (loops) {
        smuck_playhead_set_range(playing->head, (smuck_beat){0}, (smuck_beat){0});
    }
}

static void choose_next_part(key_state *state, piece *playing)
{
    const size_t count = smuck_score_part_count(smuck_playhead_score(playing->head));
    state->chosen_part = state->chosen_part + 1 < count ? state->chosen_part + 1 : 0;
}

static void toggle(smuck_playhead *head, part_path path)
{
    smuck_playhead_set(head, path.text, 1 - playhead_number(head, path.text), NULL);
}

static void toggle_mute(key_state *state, piece *playing)
{
    toggle(playing->head, part_path_of(state->chosen_part, "mute"));
}

static void toggle_solo(key_state *state, piece *playing)
{
    toggle(playing->head, part_path_of(state->chosen_part, "solo"));
}

static const struct {
    int key;
    void (*act)(key_state *state, piece *playing);
} bindings[] = {
    {' ', toggle_pause}, {KEY_RIGHT, seek_on}, {KEY_LEFT, seek_back},  {KEY_HOME, seek_start},
    {KEY_UP, go_faster}, {'+', go_faster},     {'=', go_faster},       {KEY_DOWN, go_slower},
    {'-', go_slower},    {'r', reverse},       {'[', mark_loop_start}, {']', mark_loop_end},
    {'l', toggle_loop},  {'m', toggle_mute},   {'s', toggle_solo},     {'\t', choose_next_part},
};

void keys_press(key_state *state, piece *playing, int key)
{
    const size_t count = smuck_score_part_count(smuck_playhead_score(playing->head));
    if (key >= '0' && key <= '9' && (size_t)(key - '0') < count) {
        state->chosen_part = (size_t)(key - '0');
    }
    for (size_t i = 0; i < COUNT_OF(bindings); i++) {
        if (bindings[i].key == key) {
            bindings[i].act(state, playing);
        }
    }
}
