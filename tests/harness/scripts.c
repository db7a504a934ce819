#include "scripts.h"

#include "scratch.h"
#include "testing.h"

static const char list_events[] = "smuck events script.lua --sample-rate 1000";

outcome script_shell(const char *code, const char *line)
{
    scratch_write_text("script.lua", code);
    return process_shell(scratch_format("cd '%s' && ln -sfn '%s/corpus' corpus && { %s\n}",
                                        scratch_path(""), SMUCK_SOURCE_DIR, line));
}

static outcome succeeded(const char *code, outcome result, bool may_speak)
{
    require(result.status == 0 && (may_speak || !*result.err), "%s\nended with %d:\n%s", code,
            result.status, result.err);
    return result;
}

const char *script_prints(const char *code)
{
    return succeeded(code, script_shell(code, "smuck run script.lua"), false).out;
}

static outcome filtered_events(const char *code, const char *options, const char *filter)
{
    return script_shell(
        code, scratch_format("%s %s > events.tsv; ended=$?; awk '%s' events.tsv; exit $ended",
                             list_events, options, filter));
}

outcome script_events(const char *code, const char *options)
{
    return filtered_events(code, options,
                           "$4 == \"on\" { printf \"%s+%s \", $1, $5 }"
                           "$4 == \"off\" { printf \"%s-%s \", $1, $5 }"
                           "$4 == \"cc\" { printf \"%s:cc%s=%s \", $1, $5, $6 }");
}

const char *script_onsets(const char *code)
{
    const char *filter = "$4 == \"on\" { printf \"%s:%s \", $1, $5 }";
    return succeeded(code, filtered_events(code, "", filter), false).out;
}

const char *script_says(const char *code)
{
    return succeeded(code, script_shell(code, list_events), true).err;
}
