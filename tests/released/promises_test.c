/*
 * What each release promised. The JSON files beside this one list its functions and flags. Those in
 * $SMUCK_RELEASED may also hold what its example scripts played, and files that it stored.
 */
#include <harness/process.h>
#include <harness/scratch.h>
#include <harness/testing.h>

#include <jansson.h>

/** Calls `check` with the name and value of each item in the member `key` of every release. */
static size_t check_each(const char *key, void (*check)(const char *name, const json_t *value))
{
    const outcome listed =
        process_shell("cat tests/released/*.json && if [ -n \"$SMUCK_RELEASED\" ]; then "
                      "gzip -dc \"$SMUCK_RELEASED\"/*.json.gz; fi");
    assert_int_equal(listed.status, 0);
    size_t count = 0;
    json_error_t place;
    for (const char *text = listed.out; (text = strchr(text, '{')); text += place.position) {
        json_t *release = json_loads(text, JSON_DISABLE_EOF_CHECK, &place);
        require(release, "%s", place.text);
        json_t *items = json_object_get(release, key);
        for (size_t i = 0; i < json_array_size(items); i++, count++) {
            check("", json_array_get(items, i));
        }
        for (void *at = json_object_iter(items); at;
             at = json_object_iter_next(items, at), count++) {
            check(json_object_iter_key(at), json_object_iter_value(at));
        }
        json_decref(release);
    }
    return count;
}

static const char *exported;

static void check_symbol(const char *name, const json_t *symbol)
{
    (void)name;
    require(strstr(exported, scratch_format(" T %s\n", json_string_value(symbol))),
            "%s is no longer exported", json_string_value(symbol));
}

TEST(every_released_function_is_still_exported)
{
    exported = process_run(WORDS("nm", "-D", "--defined-only", SMUCK_BINARY_DIR "/libsmuck.so",
                                 SMUCK_BINARY_DIR "/libsmuck-score.so"))
                   .out;
    assert_true(check_each("symbols", check_symbol) >= 282);
}

static void check_flags(const char *command, const json_t *flags)
{
    const outcome help = SMUCK(command, "--help");
    require(help.status == 0, "%s", help.err);
    for (size_t i = 0; i < json_array_size(flags); i++) {
        const char *flag = json_string_value(json_array_get(flags, i));
        require(strstr(help.out, scratch_format(" %s ", flag)) ||
                    strstr(help.out, scratch_format(" %s[", flag)),
                "'smuck %s' no longer has %s", command, flag);
    }
}

TEST(every_released_command_still_has_its_flags)
{
    assert_true(check_each("flags", check_flags) >= 28);
}

static void check_script(const char *name, const json_t *events)
{
    assert_string_equal(
        SMUCK("events", scratch_format("corpus/live/%s", name), "--duration=8", "--seed=1").out,
        json_string_value(events));
}

static void check_stored(const char *name, const json_t *file)
{
    (void)name;
    const char *path = scratch_write_text(json_string_value(json_object_get(file, "name")),
                                          json_string_value(json_object_get(file, "text")));
    assert_string_equal(SMUCK("notes", "--written", path).out,
                        json_string_value(json_object_get(file, "notes")));
}

TEST(released_scripts_and_stored_files_give_the_same_notes)
{
    if (!getenv("SMUCK_RELEASED")) {
        skip();
    }
    assert_true(check_each("scripts", check_script) > 0);
    assert_true(check_each("stored", check_stored) > 0);
}
