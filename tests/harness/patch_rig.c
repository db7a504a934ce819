#include "patch_rig.h"

#include "scratch.h"
#include "testing.h"

static patch_rig try_open(const char *spec, const char *setting, smuck_error *error)
{
    smuck_engine *engine = smuck_engine_new(RIG_RATE, NULL);
    const char *const settings[] = {setting, NULL};
    smuck_instrument *made =
        smuck_orchestra_make(smuck_orchestra_new(engine), spec, NULL, settings, error);
    return (patch_rig){engine, made ? smuck_desk_new(engine, made) : NULL};
}

patch_rig rig_open(const char *spec, const char *setting)
{
    smuck_error error;
    const patch_rig rig = try_open(spec, setting, &error);
    require(rig.desk, "%s", error.message);
    return rig;
}

const char *rig_refusal(const char *spec)
{
    smuck_error error;
    const patch_rig rig = try_open(spec, NULL, &error);
    require(!rig.desk, "this was not refused: %s", spec);
    smuck_engine_free(rig.engine);
    return scratch_format("%s", error.message);
}

recording rig_sound(const char *spec, double seconds)
{
    const patch_rig rig = rig_open(spec, NULL);
    const recording sound = rig_run(rig, seconds);
    smuck_engine_free(rig.engine);
    return sound;
}

recording rig_run(patch_rig rig, double seconds)
{
    return recording_render(rig.engine, seconds);
}

smuck_ticket rig_strike(patch_rig rig, double pitch, double velocity)
{
    return smuck_desk_note_on(rig.desk, &(smuck_played_note){pitch, velocity, 1, 0.5});
}

void rig_set(patch_rig rig, const char *path, const char *text)
{
    smuck_error error;
    require(!smuck_desk_set_text(rig.desk, path, text, &error), "%s", error.message);
}

const char *rig_get(patch_rig rig, const char *path)
{
    smuck_error error;
    char *text = smuck_desk_get_text(rig.desk, path, &error);
    require(text, "%s", error.message);
    const char *kept = scratch_format("%s", text);
    free(text);
    return kept;
}

double rig_partial(recording sound, double hertz)
{
    return recording_level_at(sound, 69 + 12 * log2(hertz / 440));
}

double rig_error(recording sound, rig_formula *formula)
{
    double largest = 0;
    for (int frame = 0; frame < (int)sound.frames; frame++) {
        const double error =
            fabs(rig_sample(sound, frame) - formula((double)frame / sound.sample_rate));
        largest = isnan(largest) || error <= largest ? largest : error;
    }
    return largest;
}
