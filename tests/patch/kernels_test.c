/** Every set of vector kernels that this processor has, against the plain reference. */
#include <harness/patch_rig.h>
#include <harness/random.h>
#include <harness/scratch.h>
#include <harness/testing.h>

#include <patch/kernels/kernels.h>
#include <support/array.h>

#include <glob.h>
#include <sys/auxv.h>

static const char *const vector_sets[] = {"portable", "avx2", "avx512", "neon"};

typedef struct {
    float signals[3][BLOCK_FRAMES];
    uint32_t phases[BLOCK_FRAMES];
    phase_run run;
    feed mul;
    feed add;
    int frames;
} trial;

static void roll_trial(trial *next, dice *rolls)
{
    for (int i = 0; i < BLOCK_FRAMES; i++) {
        next->signals[0][i] = (float)(24 * dice_fraction(rolls) - 12);
        next->signals[1][i] = (float)(2 * dice_fraction(rolls) - 1);
        next->signals[2][i] = (float)(2 * dice_fraction(rolls) - 1);
        next->phases[i] = (uint32_t)(dice_fraction(rolls) * 0x1p32);
    }
    next->run = (phase_run){dice_between(rolls, 0, 1) ? next->phases : NULL, next->phases[0],
                            next->phases[1]};
    next->mul = (feed){dice_between(rolls, 0, 1) ? next->signals[1] : NULL, 0.75};
    next->add = (feed){dice_between(rolls, 0, 1) ? next->signals[2] : NULL, -0.25};
    next->frames = dice_between(rolls, 1, BLOCK_FRAMES);
}

enum { SINE, SHIFTED_SINE, SCALE, TANH, MIX, KERNEL_COUNT };

static float run_kernels(const kernel_set *set, const trial *given, float out[][BLOCK_FRAMES])
{
    set->sine(out[SINE], given->frames, &given->run, NULL, &given->mul, &given->add);
    set->sine(out[SHIFTED_SINE], given->frames, &given->run, given->signals[0], &given->mul,
              &given->add);
    memcpy(out[SCALE], given->signals[0], sizeof out[SCALE]);
    set->scale(out[SCALE], given->frames, &given->mul, &given->add);
    set->tanh(out[TANH], given->frames, given->signals[0]);
    memcpy(out[MIX], given->signals[1], sizeof out[MIX]);
    return set->mix(out[MIX], given->frames, given->signals[2]);
}

static void check_set(const kernel_set *set)
{
    dice rolls = {7};
    for (int round = 0; round < 1000; round++) {
        trial given;
        float wanted[KERNEL_COUNT][BLOCK_FRAMES];
        float got[KERNEL_COUNT][BLOCK_FRAMES];
        roll_trial(&given, &rolls);
        assert_near(run_kernels(set, &given, got), run_kernels(&kernels_reference, &given, wanted),
                    0);
        for (int kernel = 0; kernel < KERNEL_COUNT; kernel++) {
            for (int i = 0; i < (kernel == MIX ? BLOCK_FRAMES : given.frames); i++) {
                assert_near(got[kernel][i], wanted[kernel][i], 5e-6);
            }
        }
        given.signals[2][dice_between(&rolls, 0, given.frames - 1)] = NAN;
        assert_true(isnan(set->mix(got[MIX], given.frames, given.signals[2])));
    }
}

TEST(each_kernel_agrees_with_the_reference_at_every_length)
{
    assert_non_null(kernels_choose("portable"));
    assert_ptr_not_equal(kernels_choose(NULL), &kernels_reference);
    for (size_t i = 0; i < COUNT_OF(vector_sets); i++) {
        if (kernels_choose(vector_sets[i])) {
            check_set(kernels_choose(vector_sets[i]));
        } else {
            print_message("this processor has no %s\n", vector_sets[i]);
        }
    }
}

#ifdef __arm__
TEST(neon_is_chosen_where_the_processor_has_it)
{
    assert_ptr_equal(kernels_choose(NULL),
                     getauxval(AT_HWCAP) & HWCAP_ARM_NEON ? &kernels_neon : &kernels_portable);
}
#endif

/** Plays a chord and lets it go, rendering `block` frames at a time. */
static recording play_chord(const char *path, const char *kernels, size_t block, float *stereo)
{
    enum { HALF = 12000 };
    const patch_rig rig = rig_open(path, scratch_format("kernels=%s", kernels));
    rig_strike(rig, 40, 1);
    rig_strike(rig, 76.5, 0.6);
    for (size_t half = 0; half < 2; half++) {
        for (size_t done = 0; done < HALF; done += block) {
            smuck_engine_render(rig.engine, stereo + 2 * (half * HALF + done), block);
        }
        smuck_desk_silence(rig.desk);
    }
    smuck_engine_free(rig.engine);
    return (recording){stereo, (size_t)2 * HALF, RIG_RATE};
}

TEST(the_corpus_sounds_the_same_on_any_kernels_and_in_any_blocks)
{
    static float wanted[RIG_RATE];
    static float got[RIG_RATE];
    static const size_t blocks[] = {1, 25, 1000};
    glob_t patches;
    assert_int_equal(glob("corpus/patches/*.json", 0, NULL, &patches), 0);
    for (size_t i = 0; i < patches.gl_pathc; i++) {
        const recording reference = play_chord(patches.gl_pathv[i], "reference", 12000, wanted);
        assert_true(recording_peak(reference) > 0.05);
        for (size_t k = 0; k < 3 * COUNT_OF(vector_sets); k++) {
            if (kernels_choose(vector_sets[k / 3])) {
                const recording fast =
                    play_chord(patches.gl_pathv[i], vector_sets[k / 3], blocks[k % 3], got);
                assert_near(recording_difference(reference, fast), 0, 1e-5);
            }
        }
    }
    globfree(&patches);
}
