#include "music.h"

#include "outline.h"
#include "scratch.h"

#include <score/nodes.h>
#include <smuck/file.h>
#include <smuck/smuckish.h>
#include <smuck/transform.h>
#include <support/decimal.h>

static ARRAY(smuck_score *) kept;

__attribute__((destructor)) static void free_kept(void)
{
    ARRAY_EACH (score, kept) {
        smuck_score_free(*score);
    }
    ARRAY_FREE(kept);
}

smuck_score *kept_score(smuck_score *score, const smuck_error *error)
{
    require(score, "%s", error ? error->message : "there is no score");
    require(ARRAY_PUSH(kept, score), "out of memory");
    return score;
}

smuck_score *smk(const char *text)
{
    smuck_error error = {0};
    return kept_score(smuck_score_parse(text, "test", &outlined_warnings, &error), &error);
}

smuck_score *after(const char *steps, const smuck_score *score)
{
    smuck_score *copy = kept_score(smuck_score_copy(score), NULL);
    for (const char *step = steps; *step; step += strspn(step, "; ")) {
        const int size = (int)strcspn(step, ";");
        const int name_size = (int)strcspn(step, "; ");
        const int gap = name_size < size;
        const char *name = scratch_format("%.*s", name_size, step);
        const char *argument =
            scratch_format("%.*s", size - name_size - gap, step + name_size + gap);
        smuck_error error;
        require(!smuck_score_transform(copy, name, argument, NULL, 1, &outlined_warnings, &error),
                "%s", error.message);
        step += size;
    }
    return copy;
}

smuck_score *combined(const char *name, const smuck_score *score, const smuck_score *other)
{
    smuck_score *copy = after("", score);
    smuck_error error;
    require(!smuck_score_transform(copy, name, NULL, other, 0, &outlined_warnings, &error), "%s",
            error.message);
    return copy;
}

const smuck_score *performed(const smuck_score *score)
{
    smuck_error error = {0};
    return kept_score(smuck_score_perform(score, 0, &outlined_warnings, &error), &error);
}

static const char *with_item(const char *list, double value, smuck_beat position)
{
    return scratch_format("%s%s%s@%s", list, list[0] ? " " : "", decimal_rounded(value, 3).text,
                          decimal_rounded(smuck_beat_to_double(position), 3).text);
}

const char *marks_of(const smuck_score *score, int kind)
{
    const char *list = "";
    ARRAY_EACH (measure, smuck_score_part(score, 0)->measures) {
        ARRAY_EACH (mark, (*measure)->marks) {
            if ((int)mark->kind == kind) {
                list = with_item(list, mark->value, smuck_beat_add((*measure)->onset, mark->onset));
            }
        }
    }
    return list;
}

const char *tempi_of(const smuck_score *score)
{
    const char *list = "";
    ARRAY_EACH (step, score->tempi) {
        list = with_item(list, step->bpm, step->onset);
    }
    return list;
}

const char *encoded(const smuck_score *score, const char *format)
{
    size_t size = 0;
    smuck_error error;
    char *bytes = smuck_score_encode(score, &size, format, 0, &outlined_warnings, &error);
    require(bytes, "%s", error.message);
    const char *text = scratch_format("%s", bytes);
    free(bytes);
    return text;
}
