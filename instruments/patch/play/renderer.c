#include "renderer.h"

#include "voice.h"

#include <math.h>

/** Long enough not to click, and short enough to leave a note as long as it was written. */
static const double fade_seconds = 0.003;

/** What `seconds` gives for a note that has no end in sight. */
static const double longest_note = 3600;

#define EACH_VOICE(voice, renderer)                                                                \
    for (patch_voice *voice = (renderer)->voices;                                                  \
         voice < (renderer)->voices + (renderer)->voice_count; voice++)

/** Moves a voice to the end of those that sound, keeping the order of the others. */
static void retire(patch_renderer *self, patch_voice *voice)
{
    const patch_voice retired = *voice;
    patch_voice *last = &self->voices[--self->voice_count];
    memmove(voice, voice + 1, (size_t)(last - voice) * sizeof *voice);
    *last = retired;
}

static patch_voice *start_voice(patch_renderer *self, int desk_voice, double pitch)
{
    const patch_program *program = self->program;
    if (self->voice_count == program->row_count - 1) {
        patch_voice *fading = self->voices;
        while (fading->desk_voice != NONE && fading < self->voices + self->voice_count - 1) {
            fading++;
        }
        retire(self, fading);
    }
    patch_voice *voice = &self->voices[self->voice_count++];
    *voice = (patch_voice){
        voice->row,
        desk_voice,
        .fades_in = program->polyphonic && !program->manner.enveloped,
        .seed = random_scramble(random_scramble(++self->notes_started) + (uint64_t)(pitch * 100)),
        .release_age = NEVER,
        .fade_age = NEVER,
    };
    memcpy(program_row(program, voice->row), program_common_row(self->program),
           (size_t)program->number_count * sizeof(double));
    patch_voice_restart(self, voice, program->voice_span);
    return voice;
}

bool renderer_open(patch_renderer *self, patch_program *program, const kernel_set *kernels,
                   int sample_rate)
{
    const int capacity = program->row_count - 1;
    const int fade_frames = (int)ceil(fade_seconds * sample_rate);
    *self = (patch_renderer){program, kernels, sample_rate, fade_frames, .audible = true};
    self->voices = calloc((size_t)capacity, sizeof *self->voices);
    if (!self->voices) {
        return false;
    }
    self->clock.bpm = program_common_row(self->program)[BPM_INPUT];
    step_tables_fill(&self->steps);
    for (int row = 0; row < capacity; row++) {
        self->voices[row] = (patch_voice){row};
    }
    if (!program->polyphonic) {
        start_voice(self, 0, 0);
    }
    patch_schedule_seek(self);
    return true;
}

void renderer_close(patch_renderer *self)
{
    patch_program_free(self->program);
    free(self->voices);
}

static void fade_out(patch_voice *voice, int64_t age)
{
    voice->fade_age = age < voice->fade_age ? age : voice->fade_age;
    patch_voice_wake(voice);
}

/** Even the shortest note is heard: its gate opens for a frame, or its fade in is finished. */
static void release(const patch_renderer *self, patch_voice *voice)
{
    const int64_t soonest = voice->fades_in ? self->fade_frames : 1;
    voice->release_age = voice->age > soonest ? voice->age : soonest;
    voice->pedalled = false;
    fade_out(voice, self->program->manner.enveloped ? NEVER : voice->release_age);
}

/** Sets the inputs that its note is bound to; after an edit, only those that lack it. */
static void give_note(const patch_renderer *self, patch_voice *voice, bool after_edit)
{
    ARRAY_EACH (binding, self->program->bindings) {
        if (binding->source < NOTE_BEND && !(after_edit && binding->is_settled)) {
            patch_voice_set(self, voice, binding->input,
                            patch_voice_bound_value(self, voice, binding));
        }
    }
}

void renderer_note_on(void *state, int desk_voice, const smuck_played_note *note)
{
    patch_renderer *self = state;
    if (!self->program->polyphonic) {
        return;
    }
    EACH_VOICE (voice, self) {
        if (voice->desk_voice == desk_voice) {
            voice->desk_voice = NONE;
            fade_out(voice, voice->age);
        }
    }
    patch_voice *voice = start_voice(self, desk_voice, note->pitch);
    voice->note[NOTE_PITCH] = note->pitch;
    voice->note[NOTE_VELOCITY] = note->velocity;
    voice->note[NOTE_GATE] = 1;
    voice->note[NOTE_BEATS] = note->beats;
    voice->note[NOTE_SECONDS] = fmin(note->seconds, longest_note);
    give_note(self, voice, false);
}

void renderer_note_off(void *state, int desk_voice, const smuck_played_note *note)
{
    patch_renderer *self = state;
    (void)note;
    EACH_VOICE (voice, self) {
        if (self->program->polyphonic && voice->desk_voice == desk_voice &&
            voice->release_age == NEVER) {
            voice->pedalled = true;
            if (!self->pedal) {
                release(self, voice);
            }
        }
    }
}

void renderer_set(void *state, int number, int desk_voice, double value)
{
    patch_renderer *self = state;
    if (number >= self->program->number_count) {
        return;
    }
    if (desk_voice == SMUCK_EVERY_VOICE) {
        const int selector = self->program->roles[number].selector;
        program_common_row(self->program)[number] = value;
        if (selector != NONE) {
            program_common_row(self->program)[selector] = 0;
        }
    }
    EACH_VOICE (voice, self) {
        if (desk_voice == SMUCK_EVERY_VOICE || voice->desk_voice == desk_voice) {
            patch_voice_set(self, voice, number, value);
        }
    }
}

static void set_bound(patch_renderer *self, int source, double value)
{
    ARRAY_EACH (binding, self->program->bindings) {
        if (binding->source == source) {
            renderer_set(self, binding->input, SMUCK_EVERY_VOICE,
                         note_binding_apply(binding, value));
        }
    }
}

/** A bend is no new setting, so it does not start a line again. */
static void follow_bend(patch_renderer *self)
{
    set_bound(self, NOTE_BEND, self->channel.bend / 8192.0);
    ARRAY_EACH (binding, self->program->bindings) {
        EACH_VOICE (voice, self) {
            if (binding->source == NOTE_FREQ || binding->source == NOTE_PITCH) {
                program_row(self->program, voice->row)[binding->input] =
                    patch_voice_bound_value(self, voice, binding);
            }
        }
    }
}

static void set_pedal(patch_renderer *self, bool down)
{
    self->pedal = down;
    EACH_VOICE (voice, self) {
        if (voice->pedalled && !down) {
            release(self, voice);
        }
    }
}

static void press_key(patch_renderer *self, int key, double pressure)
{
    ARRAY_EACH (binding, self->program->bindings) {
        EACH_VOICE (voice, self) {
            if (binding->source == NOTE_PRESSURE && lround(voice->note[NOTE_PITCH]) == key) {
                patch_voice_set(self, voice, binding->input, note_binding_apply(binding, pressure));
            }
        }
    }
}

void renderer_control(void *state, const smuck_event *event)
{
    patch_renderer *self = state;
    if (channel_pitch_apply(&self->channel, event) || event->kind == SMUCK_EVENT_BEND) {
        follow_bend(self);
    }
    if (event->kind == SMUCK_EVENT_CONTROLLER) {
        set_bound(self, NOTE_CONTROLLER + event->number, event->value / 127.0);
        if (event->number == SMUCK_CC_SUSTAIN) {
            set_pedal(self, event->value >= 64);
        } else if (event->number == SMUCK_CC_RESET) {
            set_pedal(self, false);
            follow_bend(self);
        }
    } else if (event->kind == SMUCK_EVENT_PRESSURE) {
        set_bound(self, NOTE_PRESSURE, event->value / 127.0);
    } else if (event->kind == SMUCK_EVENT_KEY_PRESSURE) {
        press_key(self, event->number, event->value / 127.0);
    }
}

void renderer_transport(void *state, bool playing, bool audible)
{
    patch_renderer *self = state;
    self->clock.stopped = !playing;
    self->audible = audible && playing;
}

void renderer_finish(void *state)
{
    renderer_transport(state, false, false);
    set_pedal(state, false);
}

/** Gives whether any voice is still awake. */
static bool render_voices(patch_renderer *self, float *left, float *right, int frames)
{
    bool awake = false;
    for (int i = 0; i < self->voice_count;) {
        patch_voice *voice = &self->voices[i];
        patch_voice_render(self, voice, left, right, frames);
        if (voice->over) {
            retire(self, voice);
        } else {
            awake |= !voice->asleep;
            i++;
        }
    }
    if (self->program->outputs[0] == self->program->outputs[1]) {
        memcpy(right, left, (size_t)frames * sizeof *right);
    }
    return awake;
}

/** Gives whether there is more to come. */
static bool render_scheduled(patch_renderer *self, float *left, float *right, int frames)
{
    patch_clock *clock = &self->clock;
    bool goes_on = false;
    for (int done = 0; done < frames;) {
        const int64_t due = patch_schedule_run(self);
        const int count =
            due - clock->now < frames - done ? (int)(due - clock->now) : frames - done;
        goes_on = render_voices(self, left + done, right + done, count) || due != NEVER;
        clock->now += clock->stopped ? 0 : count;
        done += count;
    }
    return goes_on;
}

static void fade_whole(patch_renderer *self, float *left, float *right, int frames)
{
    for (int i = 0; i < frames && (!self->audible || self->fade_level < self->fade_frames); i++) {
        const float level = (float)self->fade_level / (float)self->fade_frames;
        left[i] *= level;
        right[i] *= level;
        self->fade_level += self->audible ? 1 : -(self->fade_level > 0);
    }
}

bool renderer_run(void *state, float *left, float *right, size_t length)
{
    patch_renderer *self = state;
    int frames = (int)length;
    if (self->program->polyphonic) {
        return render_scheduled(self, left, right, frames);
    }
    if (!self->has_sounded) {
        self->fade_level = self->audible ? self->fade_frames : 0; /* Its first attack is its own. */
    }
    if (self->clock.stopped && frames > self->fade_level) {
        frames = self->fade_level;
    }
    self->has_sounded |= frames > 0;
    render_scheduled(self, left, right, frames);
    fade_whole(self, left, right, frames);
    return !self->clock.stopped || self->fade_level > 0;
}

static void carry_numbers(const patch_program *program, const patch_program *old, int row)
{
    for (int i = 0; i < program->number_count; i++) {
        const int old_index = program->roles[i].continues;
        program_row(program, row)[i] =
            old_index == NONE ? program_common_row(program)[i] : program_row(old, row)[old_index];
    }
}

/** Tells the voice's generators of their new inputs, and gives its note to those that want it. */
static void settle_voice(patch_renderer *self, patch_voice *voice, const patch_program *old)
{
    const patch_program *program = self->program;
    carry_numbers(program, old, voice->row);
    for (int i = 0; i < program->number_count; i++) {
        if (program->roles[i].continues == NONE) {
            patch_voice_set(self, voice, i, program_row(program, voice->row)[i]);
        }
    }
    give_note(self, voice, true);
    patch_voice_wake(voice);
}

patch_program *renderer_swap(patch_renderer *self, patch_program *program)
{
    patch_program *old = self->program;
    self->program = program;
    ARRAY_EACH (op, program->operations) {
        if (op->continues != NONE) {
            op->cells = old->operations.items[op->continues].cells;
            old->operations.items[op->continues].cells = NULL;
        }
    }
    carry_numbers(program, old, program->row_count - 1);
    EACH_VOICE (voice, self) {
        settle_voice(self, voice, old);
    }
    if (program->has_new_score) {
        self->clock = (patch_clock){.bpm = self->clock.bpm, .stopped = self->clock.stopped};
    }
    patch_schedule_seek(self);
    return old;
}
