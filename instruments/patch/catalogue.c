/* The generators and their defaults, as JSON. */
#include "read/syntax.h"
#include "ugens/ugen.h"

#include <smuck/patch.h>

#include <stdio.h>
#include <string.h>

static json_t *default_of(const ugen_input *input)
{
    switch (input->kind) {
    case INPUT_SOURCE:
    case INPUT_SOURCES:
    case INPUT_BUFFER:
        return json_null();
    case INPUT_VALUES:
        return json_array();
    case INPUT_ENVELOPE:
        return json_string("flock.envelope.adsr");
    default:
        return json_real(input->initial);
    }
}

/** Null if memory ran out. */
static json_t *entry_of(const ugen *type)
{
    json_t *inputs = json_object();
    json_t *options = json_object();
    int failures = 0;
    for (int i = 0; i < ugen_input_count(type); i++) {
        failures |= json_object_set_new(inputs, type->inputs[i].name, default_of(&type->inputs[i]));
    }
    failures |= json_object_set_new(inputs, "mul", json_real(1));
    failures |= json_object_set_new(inputs, "add", json_real(0));
    if (type->option.name) {
        const char *choice = type->option.choices[type->option.initial];
        failures |= json_object_set_new(options, type->option.name,
                                        strcmp(choice, "true") ? json_string(choice) : json_true());
    }
    return json_pack("{ss ss so so}", "summary", failures ? NULL : type->summary, "rate", "audio",
                     "inputs", inputs, "options", options);
}

char *smuck_patch_generators(void)
{
    json_t *all = json_object();
    int failures = 0;
    for (size_t i = 0; ugen_at(i); i++) {
        char name[64];
        snprintf(name, sizeof name, "flock.ugen.%s", ugen_at(i)->name);
        failures |= json_object_set_new(all, name, entry_of(ugen_at(i)));
    }
    char *text = failures ? NULL : patch_syntax_write(all);
    json_decref(all);
    return text;
}
