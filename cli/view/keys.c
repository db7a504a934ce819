#include "keys.h"

#include "terminal.h"
#include <session/barlines.h>
#include <session/changes.h>

#include <math.h>

const char key_summary[] =
    "space pause  arrows seek/speed  r reverse  [ ] l loop  tab part  m mute  s solo  q quit";

static const double rate_step = 0.05;

/** Within this many beats after a barline, going back means the measure before. */
static const double grace_beats = 1;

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

static void change_speed(smuck_playhead *head, double step)
{
    const double rate = playhead_number(head, "rate");
    const double speed = fmax(round((fabs(rate) + step) / rate_step), 1) * rate_step;
    smuck_playhead_set_rate(head, copysign(speed, rate));
}

/** Reaching the start after turning round is not the end that the user was waiting for. */
static void reverse(key_state *state, piece *playing)
{
    const double rate = -playhead_number(playing->head, "rate");
    smuck_playhead_set_rate(playing->head, rate);
    if (state->holds_end || (rate < 0 && !playing->is_kept_at_end)) {
        playing->is_kept_at_end = state->holds_end = !state->holds_end;
    }
    if (smuck_playhead_transport(playing->head) == SMUCK_STOPPED) {
        smuck_playhead_play(playing->head);
    }
}

static void toggle_loop(smuck_playhead *head)
{
    const bool loops = playhead_number(head, "loop") != 1;
    smuck_playhead_set_loop(head, loops ? 1 : SMUCK_FOREVER);
    if (loops) {
        smuck_playhead_set_range(head, (smuck_beat){0}, (smuck_beat){0});
    }
}

void keys_press(key_state *state, list_entry *listed, int key)
{
    smuck_playhead *head = listed->piece->head;
    const size_t parts = smuck_score_part_count(smuck_playhead_score(head));
    const bool moving = smuck_playhead_transport(head) == SMUCK_PLAYING;
    if (key == ' ') {
        const bool pauses = entry_state(listed) == SMUCK_PIECE_PLAYING;
        (pauses ? smuck_session_suspend : smuck_session_resume)(listed->list->session, "all", NULL,
                                                                NULL);
    } else if (key == KEY_RIGHT) {
        seek_within_range(head, barline_from(head, 0, false));
    } else if (key == KEY_LEFT) {
        seek_within_range(head, barline_from(head, moving ? -grace_beats : 0, true));
    } else if (key == KEY_HOME) {
        seek_within_range(head, 0);
    } else if (key == KEY_UP || key == '+' || key == '=') {
        change_speed(head, rate_step);
    } else if (key == KEY_DOWN || key == '-') {
        change_speed(head, -rate_step);
    } else if (key == 'r') {
        reverse(state, listed->piece);
    } else if (key == '[') {
        const double just_after = 1e-9;
        smuck_playhead_set(head, "from", barline_from(head, just_after, true), NULL);
    } else if (key == ']') {
        smuck_playhead_set(head, "to", barline_from(head, 0, false), NULL);
        smuck_playhead_set_loop(head, SMUCK_FOREVER);
    } else if (key == 'l') {
        toggle_loop(head);
    } else if (key == 'm' || key == 's') {
        const part_path path = part_path_of(state->chosen_part, key == 'm' ? "mute" : "solo");
        smuck_playhead_set(head, path.text, 1 - playhead_number(head, path.text), NULL);
    } else if (key == '\t') {
        state->chosen_part = state->chosen_part + 1 < parts ? state->chosen_part + 1 : 0;
    } else if (key >= '0' && key <= '9' && (size_t)(key - '0') < parts) {
        state->chosen_part = (size_t)(key - '0');
    }
}
