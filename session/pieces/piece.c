#include <session/piece.h>

#include <math.h>

static void free_source(void *source)
{
    g_free(((piece_source *)source)->text);
    g_free(source);
}

void piece_init(piece *self, const piece_kind *kind, smuck_session *session, smuck_options *options)
{
    *self = (piece){kind, session, options_retain(options), .seconds = NAN};
    self->sources = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_source);
    if (!option_text(options, "watch")) {
        return;
    }
    if (!session_is_live(session)) {
        smuck_warn(&session->warnings, "--watch does nothing without a sound device");
        return;
    }
    self->lingers = true;
    self->files = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    piece_add_file(self, options_input(options));
    ARRAY_EACH (given, options->given) {
        if (given->option->type == SMUCK_OPTION_TRANSFORM) {
            piece_add_file(self, given->value);
        }
    }
}

void piece_clear(piece *self)
{
    smuck_options_free(self->options);
    g_hash_table_destroy(self->sources);
    g_clear_pointer(&self->files, g_hash_table_destroy);
}

void piece_add_file(piece *self, const char *path)
{
    if (self->files && path && g_file_test(path, G_FILE_TEST_IS_REGULAR)) {
        g_hash_table_add(self->files, g_strdup(path));
    }
}

void piece_add_files_of(piece *self, const piece *other)
{
    GHashTableIter each;
    g_hash_table_iter_init(&each, other->sources);
    for (void *source = NULL; g_hash_table_iter_next(&each, NULL, &source);) {
        piece_add_file(self, other->files ? NULL : ((piece_source *)source)->text);
    }
    piece_add_file(self, other->files ? NULL : options_input(other->options));
}

void piece_set_source(piece *self, const char *path, const char *text, bool is_from_score)
{
    if (text) {
        const piece_source source = {g_strdup(text), is_from_score, g_get_real_time()};
        g_hash_table_insert(self->sources, g_strdup(path), g_memdup2(&source, sizeof source));
    } else {
        g_hash_table_remove(self->sources, path);
    }
}

static bool has_file_to_watch(const piece *self)
{
    GHashTableIter each;
    g_hash_table_iter_init(&each, self->sources);
    for (void *source = NULL; g_hash_table_iter_next(&each, NULL, &source);) {
        if (strchr(((piece_source *)source)->text, '.')) {
            return true;
        }
    }
    return g_hash_table_size(self->files) > 0;
}

smuck_status piece_prepare(piece *self, smuck_error *error)
{
    const smuck_status status = self->kind->prepare(self, error);
    if (status || !self->files) {
        return status;
    }
    if (!has_file_to_watch(self)) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "--watch needs a score, an instrument or a curve in a file");
    }
    self->is_watched = g_hash_table_add(self->session->watched, self);
    if (smuck_task_due(self->session->watch_timer) < 0) {
        smuck_task_schedule(self->session->watch_timer, 0);
    }
    return SMUCK_OK;
}

void piece_free(piece *self)
{
    if (self && self->is_watched) {
        g_hash_table_remove(self->session->watched, self);
    }
    if (self) {
        self->kind->free(self);
    }
}

double playhead_number(smuck_playhead *head, const char *path)
{
    double value = 0;
    smuck_playhead_get(head, path, &value, NULL);
    return value;
}

bool piece_kind_register(smuck_session *session, const piece_kind *kind)
{
    return ARRAY_INSERT(session->kinds, 0, (registered_kind){kind});
}

registered_kind *piece_kind_find(const smuck_session *session, const piece_kind *kind)
{
    ARRAY_EACH (each, session->kinds) {
        if (each->kind == kind) {
            return each;
        }
    }
    return NULL;
}

/** The newest kind is asked first, and the oldest, the score, takes what the others leave. */
piece *piece_load(smuck_session *session, smuck_options *options, smuck_error *error)
{
    const registered_kind *each = session->kinds.items;
    while (each < &ARRAY_LAST(session->kinds) && !each->kind->claims(options)) {
        each++;
    }
    const int64_t since = g_get_real_time();
    piece *loaded = each->kind->load(session, options, error);
    if (loaded) {
        loaded->since = since;
    }
    return loaded;
}
