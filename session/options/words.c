/* Options as a command line writes them, which is also how the daemon's `add` takes them. */
#include <session/options.h>

/** Whether `word` is an option, and not "-" or a negative number. */
static bool is_option(const char *word)
{
    return word[0] == '-' && word[1] && word[1] != '.' && !g_ascii_isdigit(word[1]);
}

/** Finds the option in `word`, and the value joined to it, if any. */
static const smuck_option *read_word(const option_group *const *groups, const char *word,
                                     const char **value, smuck_error *error)
{
    const bool is_long = word[1] == '-';
    const size_t size = is_long ? strcspn(word, "=") : 2;
    *value = word[size] ? word + size + is_long : NULL;
    if (is_long) {
        g_autofree char *name = g_strndup(word + 2, size - 2);
        return option_find(groups, name, error);
    }
    const smuck_option *found = NULL;
    for (size_t i = 0; (found = option_at(groups, i)) && found->letter != word[1];) {
        i++;
    }
    if (!found) {
        const smuck_option *meant = option_find(groups, word + 1, NULL);
        smuck_fail(error, SMUCK_ERROR_ARGUMENT, "unknown option %s%s%s%s", word,
                   meant ? "; did you mean -" : "", meant ? word : "", meant ? "?" : "");
    }
    return found;
}

smuck_status options_add_words(smuck_options *self, const char *const *words, size_t count,
                               const option_group *const *groups, bool options_first,
                               smuck_error *error)
{
    bool options_ended = false;
    smuck_status status = SMUCK_OK;
    for (size_t i = 0; !status && i < count; i++) {
        if (options_ended || !is_option(words[i])) {
            options_add_operand(self, words[i]);
            options_ended |= options_first;
        } else if (strcmp(words[i], "--") == 0) {
            options_ended = true;
        } else {
            const char *value = NULL;
            const smuck_option *found = read_word(groups, words[i], &value, error);
            if (found && !value && option_needs_value(found) && i + 1 < count) {
                value = words[++i];
            }
            status = found ? options_add(self, found, value, error) : SMUCK_ERROR_ARGUMENT;
        }
    }
    return status;
}
