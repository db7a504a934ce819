#include "voice.h"

#include <smuck/pitch.h>

#include <math.h>
#include <sys/param.h>

/** -90 dB. */
static const float silent_level = 3e-5F;

/** Past this a voice has blown up, and starts again. */
static const float sane_level = 1e9F;

/** A voice that has not fallen silent this long after its envelopes, or its note, is faded out. */
enum { MAX_RING_SECONDS = 20, MAX_RELEASE_SECONDS = 120 };

static void run_operation(const patch_program *program, int index, operation_cell *cell,
                          ugen_block *block, double *numbers, uint64_t seed)
{
    const operation *op = &program->operations.items[index];
    block->fresh = !cell->started;
    if (block->fresh) {
        memset(cell->state, 0, op->type->state_size);
        block->seed = random_scramble(random_scramble(seed + program->seed) + (uint64_t)index);
    }
    for (int i = 0; i < op->input_count; i++) {
        block->in[i] = operand_feed(op->in[i], numbers, block->buffers);
    }
    const bool scales = op->type != &ugen_switch;
    block->mul = scales ? operand_feed(op->mul, numbers, block->buffers) : (feed){NULL, 1};
    block->add = scales ? operand_feed(op->add, numbers, block->buffers) : (feed){0};
    block->sample_rate = op->sample_rate;
    block->setup = &op->setup;
    block->state = cell->state;
    block->input_set = cell->input_set;
    op->type->run(block);
    *cell = (operation_cell){true, false, block->activity};
    if (!op->out.is_buffer) {
        numbers[op->out.index] =
            op->type->traits & UGEN_SCALES
                ? block->out[0]
                : block->out[0] * feed_at(block->mul, 0) + feed_at(block->add, 0);
    } else if (!(op->type->traits & UGEN_SCALES) && (block->mul.samples || block->mul.value != 1 ||
                                                     block->add.samples || block->add.value != 0)) {
        block->kernels->scale(block->out, block->frames, &block->mul, &block->add);
    }
}

static void run_span(const patch_renderer *renderer, const patch_voice *voice, operation_span span,
                     int frames)
{
    const patch_program *program = renderer->program;
    double *numbers = program_row(program, voice->row);
    const int offset = (int)(voice->age % BLOCK_FRAMES);
    float single[BLOCK_FRAMES];
    ugen_block block;
    block.activity = ENVELOPE_SHUT;
    block.numbers = numbers;
    block.buffers = program->buffers;
    block.kernels = renderer->kernels;
    block.steps = &renderer->steps;
    for (int index = span.first; index < span.end; index++) {
        const operation *op = &program->operations.items[index];
        operation_cell *cell = operation_cell_of(op, voice->row);
        const bool rests = op->rate == RATE_CONTROL ? offset % CONTROL_FRAMES != 0
                                                    : op->rate == RATE_CONSTANT && !cell->input_set;
        if ((rests && cell->started) ||
            (op->selector != NONE && numbers[op->selector] != op->choice)) {
            continue;
        }
        const bool is_audio = op->out.is_buffer;
        block.out = is_audio ? program->buffers + (ptrdiff_t)op->out.index * BLOCK_FRAMES : single;
        block.frames = is_audio ? frames : 1;
        block.offset = is_audio ? offset : 0;
        block.on_demand = op->is_drawn;
        run_operation(program, index, cell, &block, numbers, voice->seed);
    }
}

void patch_draw_value(const patch_renderer *renderer, operation_span span)
{
    const patch_program *program = renderer->program;
    run_span(renderer, &(patch_voice){program->row_count - 1}, span, 1);
}

void patch_voice_restart(const patch_renderer *renderer, const patch_voice *voice,
                         operation_span span)
{
    for (int index = span.first; index < span.end; index++) {
        *operation_cell_of(&renderer->program->operations.items[index], voice->row) =
            (operation_cell){0};
    }
}

void patch_voice_wake(patch_voice *voice)
{
    if (voice->asleep) {
        voice->heard_age = voice->age;
    }
    voice->asleep = false;
}

void patch_voice_set(const patch_renderer *renderer, patch_voice *voice, int number, double value)
{
    const patch_program *program = renderer->program;
    const number_role *role = &program->roles[number];
    double *numbers = program_row(program, voice->row);
    numbers[number] = value;
    if (role->selector != NONE) {
        numbers[role->selector] = 0;
    }
    if (role->owner != NONE) {
        operation_cell_of(&program->operations.items[role->owner], voice->row)->input_set = true;
    }
    patch_voice_wake(voice);
}

double note_binding_apply(const note_binding *binding, double value)
{
    const double curved =
        binding->power == 1 ? value : copysign(pow(fabs(value), binding->power), value);
    return clamped(curved * binding->mul + binding->add, -1e30, 1e30);
}

double patch_voice_bound_value(const patch_renderer *renderer, const patch_voice *voice,
                               const note_binding *binding)
{
    const double pitch = voice->note[NOTE_PITCH] + renderer->channel.semitones;
    return note_binding_apply(binding, binding->source == NOTE_FREQ ? smuck_pitch_frequency(pitch)
                                       : binding->source == NOTE_PITCH
                                           ? pitch
                                           : voice->note[binding->source]);
}

static void close_gate(const patch_renderer *renderer, patch_voice *voice)
{
    voice->note[NOTE_GATE] = 0;
    voice->moved_age = voice->age;
    ARRAY_EACH (binding, renderer->program->bindings) {
        if (binding->source == NOTE_GATE) {
            patch_voice_set(renderer, voice, binding->input, note_binding_apply(binding, 0));
        }
    }
}

static envelope_activity activity_of(const patch_program *program, const patch_voice *voice)
{
    envelope_activity most = ENVELOPE_SHUT;
    for (int index = 0; index < program->voice_span.end; index++) {
        const operation *op = &program->operations.items[index];
        if (op->holds_voice && operation_cell_of(op, voice->row)->activity > most) {
            most = operation_cell_of(op, voice->row)->activity;
        }
    }
    return most;
}

/** Once in BLOCK_FRAMES, decides whether the voice need go on. */
static void review(const patch_renderer *renderer, patch_voice *voice)
{
    const patch_program *program = renderer->program;
    const voice_manner *manner = &program->manner;
    if (!(voice->peak < sane_level)) {
        patch_voice_restart(renderer, voice, program->voice_span);
    }
    voice->heard_age = voice->peak < silent_level ? voice->heard_age : voice->age;
    voice->peak = 0;
    const envelope_activity activity =
        manner->enveloped ? activity_of(program, voice) : ENVELOPE_SHUT;
    voice->moved_age = activity == ENVELOPE_MOVING ? voice->age : voice->moved_age;
    const bool is_quiet = voice->age - voice->heard_age > program->tail_frames;
    const int64_t still_frames = voice->age - voice->moved_age;
    if (voice->age <= voice->release_age) {
        voice->asleep =
            manner->can_sleep && activity == ENVELOPE_SHUT && is_quiet && voice->fade_age == NEVER;
        return;
    }
    /* An envelope at control rate may need a block to see that its gate has closed. */
    const int64_t ring_frames =
        manner->rings ? (int64_t)MAX_RING_SECONDS * renderer->sample_rate : BLOCK_FRAMES;
    if (still_frames > BLOCK_FRAMES && is_quiet) {
        voice->over = true;
    } else if (still_frames > ring_frames ||
               voice->age - voice->release_age >
                   (int64_t)MAX_RELEASE_SECONDS * renderer->sample_rate) {
        voice->fade_age = MIN(voice->fade_age, voice->age);
    }
}

static void fade(const patch_renderer *renderer, const patch_voice *voice, float *samples,
                 int frames)
{
    const double length = renderer->fade_frames;
    for (int i = 0; i < frames; i++) {
        const int64_t age = voice->age + i;
        const double rise = voice->fades_in ? fmin((double)age / length, 1) : 1;
        const double fall =
            age < voice->fade_age ? 1 : 1 - (double)(age - voice->fade_age) / length;
        samples[i] *= (float)(rise * fall);
    }
}

/** How many of `wanted` frames pass before anything changes for the voice. */
static int steady_frames(const patch_renderer *renderer, const patch_voice *voice, int wanted)
{
    const int grid = renderer->program->grid_frames;
    int64_t frames = MIN(wanted, grid - (voice->age & (grid - 1)));
    if (voice->release_age > voice->age) {
        frames = MIN(frames, voice->release_age - voice->age);
    }
    if (voice->fade_age != NEVER) {
        frames = MIN(frames, voice->fade_age + renderer->fade_frames - voice->age);
    }
    return (int)frames;
}

void patch_voice_render(const patch_renderer *renderer, patch_voice *voice, float *left,
                        float *right, int frames)
{
    const patch_program *program = renderer->program;
    const int channels = program->outputs[0] == program->outputs[1] ? 1 : 2;
    for (int done = 0; done < frames && !voice->over && !voice->asleep;) {
        if (voice->age == voice->release_age) {
            close_gate(renderer, voice);
        }
        const int count = steady_frames(renderer, voice, frames - done);
        run_span(renderer, voice, program->voice_span, count);
        for (int channel = 0; channel < channels; channel++) {
            float *samples = program->buffers + (ptrdiff_t)program->outputs[channel] * BLOCK_FRAMES;
            if ((voice->fades_in && voice->age < renderer->fade_frames) ||
                voice->age + count > voice->fade_age) {
                fade(renderer, voice, samples, count);
            }
            const float peak =
                renderer->kernels->mix((channel ? right : left) + done, count, samples);
            voice->peak = isnan(voice->peak) || peak <= voice->peak ? voice->peak : peak;
        }
        done += count;
        voice->age += count;
        voice->over = voice->age - renderer->fade_frames >= voice->fade_age;
        if (voice->age % BLOCK_FRAMES == 0) {
            review(renderer, voice);
        }
    }
}
