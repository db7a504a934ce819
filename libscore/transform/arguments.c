#include "arguments.h"

#include <score/beat_math.h>
#include <support/names.h>

#include <stdio.h>
#include <string.h>

arg_text arg_take(const char **text)
{
    const char *start = *text + strspn(*text, " ");
    size_t size = strcspn(start, ",");
    *text = start + size + (start[size] == ',');
    while (size > 0 && start[size - 1] == ' ') {
        size--;
    }
    arg_text item;
    snprintf(item.text, sizeof item.text, "%.*s", (int)(size < sizeof item ? size : sizeof item),
             start);
    return item;
}

smuck_beat arg_beats(const char *text)
{
    static const char values[] = "sehqw";
    static const int sixteenths[] = {1, 2, 8, 4, 16};
    const int sign = text[0] == '-' ? -1 : 1;
    const char *rest = text + (sign < 0);
    const bool triplet = rest[0] == 't';
    const char *value = rest[triplet] ? strchr(values, rest[triplet]) : NULL;
    if (!value) {
        return smuck_beat_parse(text, strlen(text));
    }
    rest += triplet + 1;
    const size_t dots = strspn(rest, ".");
    if (rest[dots] || dots > 4) {
        return BEAT_INVALID;
    }
    return smuck_beats((int64_t)sign * sixteenths[value - values] * ((2 << dots) - 1),
                       (int64_t)(triplet ? 6 : 4) << dots);
}

smuck_beat arg_length(const char *text)
{
    const smuck_beat beats = arg_beats(text);
    return beats.numerator > 0 ? beats : BEAT_INVALID;
}

int arg_choice(const char *text, const char *const *choices)
{
    for (int i = 0; choices[i]; i++) {
        if (!text[0] || names_match(text, choices[i])) {
            return i;
        }
    }
    return -1;
}

bool arg_scale(const char *text, rooted_scale *scale)
{
    /* The root is the longest start that is a pitch: "Bb blues", but not the "Bb" of "Bblues". */
    for (int size = (int)strnlen(text, 8); size > 0; size--) {
        char root[12];
        snprintf(root, sizeof root, "%.*s", size, text);
        const char *name = text + size + strspn(text + size, " -_:");
        name = !name[0] ? "major" : strcmp(name, "m") == 0 ? "minor" : name;
        if (smuck_spelling_parse(root, &scale->root) && !scale_find(name, &scale->shape, NULL)) {
            return true;
        }
    }
    return !text[0];
}
